// Runs MuseScore 4 from npm: node musescore4.js SOURCE TARGET [SOURCE TARGET]...
// A target's suffix picks MIDI, MusicXML, MuseScore's own format, or a picture of the first page.

delete globalThis.fetch; // the package would try to fetch its own files
const fs = require("fs");
const path = require("path");
const MuseScore = require("webmscore");

const SAVE = {
  ".mid": (score) => score.saveMidi(),
  ".musicxml": (score) => score.saveXml(),
  ".mscx": (score) => score.saveMsc("mscx"),
  ".png": (score) => score.savePng(0, true, false),
};

async function main(names) {
  await MuseScore.ready;
  for (let index = 0; index < names.length; index += 2) {
    const [source, target] = names.slice(index, index + 2);
    const score = await MuseScore.load(path.extname(source).slice(1), fs.readFileSync(source));
    fs.writeFileSync(target, await SAVE[path.extname(target)](score));
    // The score is not freed, which can crash the package.
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exit(1);
});
