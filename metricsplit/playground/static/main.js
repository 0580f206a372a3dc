// Ties the parts of the page together: the text and the style go to the server, and its answers to the views.

import { ask, catalogue, coalesced } from "./api.js";
import * as bar from "./bar.js";
import { byId, menu } from "./dom.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import { recall, remember } from "./memory.js";
import { report } from "./messages.js";
import * as notation from "./notation.js";
import * as player from "./player.js";
import * as respelling from "./respelling.js";
import * as selection from "./selection.js";
import * as style from "./style.js";
import * as tabs from "./tabs.js";
import * as tapping from "./tapping.js";

const WELCOME = `# Durations are fractions of a whole note.
# r is a rest, and 3* repeats.
time: 3/4
1/4 1/12 1/6 3/16 1/16
1/8 1/4 r1/8 5*1/20
1/6 1/6 1/6 1/2 r1/2
`;

let good = null; // the last query that gave a score, with that score
const query = () => ({ text: editor.text(), ...style.query() });
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const isCurrent = (asked) => isSame(asked, query());

const redraw = coalesced(async () => {
  const asked = query();
  const width = notation.width();
  const { result, messages } = await ask("score", { ...asked, width });
  // While the user types on, a picture is still progress, but a message would point at the wrong place.
  if (isCurrent(asked)) {
    report("score", messages);
    document.body.classList.toggle("stale", !result);
    byId("stale").hidden = Boolean(result) || !good;
  }
  if (!result) return;
  // The same picture again would replace one that LilyPond has engraved meanwhile.
  const isShown = good?.width === width && isSame(good.asked, asked);
  good = { asked, width, ...result };
  if (!isShown) notation.show(result.picture, result.simplified, selection.chooseMeasure);
  selection.setOutline(result.parts);
  if (!isCurrent(asked)) return;
  if (document.activeElement === byId("text")) selection.chooseAt(editor.cursor());
  style.show(result.values, result.defaults);
  refreshTab();
});

const refreshTab = coalesced(async () => {
  const tab = tabs.current();
  if (!good || tab === "style") return report("tab", []);
  const asked = { ...good.asked, ...(tab === "bar" ? selection.query() : { format: tab }) };
  const { result, messages } = await ask(tab === "bar" ? "bar" : "export", asked);
  report("tab", isCurrent(good.asked) && good.asked.text === asked.text ? messages : []);
  if (tab === "bar") bar.show(result, (notation) => pin({ ...asked, notation }));
  else byId(tab).textContent = result ? files.textOf(result.data) : "";
});

function changed() {
  remember("text", editor.text());
  report("command", []);
  report("tab", []);
  redraw();
}

/** Something the user asked for by name. Its messages stay until the next change. */
async function command(action, asked, use) {
  document.body.style.cursor = "progress";
  const { result, messages } = await ask(action, asked);
  document.body.style.cursor = "";
  if (result) use(result, messages);
  report("command", messages);
}

function pin(asked) {
  // A card that was drawn for an earlier text must not undo what has been typed since.
  const isFresh = () => asked.text === editor.text();
  if (isFresh()) command("pin", asked, ({ text }) => isFresh() && editor.replace(text));
}

function download(format, title = good?.title ?? "") {
  command("export", { ...query(), format }, ({ data, suffix }) => files.save(files.bytesOf(data), title, suffix));
}

async function engrave() {
  const { asked } = good;
  byId("engrave").disabled = true;
  await command("export", { ...asked, format: "svg" }, ({ data }) => {
    const svg = files.textOf(data);
    const isLilyPond = !svg.includes('class="definition-scale"');
    if (isLilyPond && isSame(good.asked, asked)) notation.show(svg, "", selection.chooseMeasure);
  });
  byId("engrave").disabled = false;
}

function load(text) {
  player.stop();
  editor.replace(text);
  editor.rewind();
  selection.rewind();
}

async function open(file) {
  if (respelling.offer(file)) return;
  const asked = { name: file.name, data: await files.encoded(file) };
  command("import", asked, (result) => ("text" in result ? load(result.text) : style.adopt(result)));
}

function tap() {
  player.stop();
  tapping.open(selection.bar()?.meter ?? "4/4", good?.playback.tempo ?? { beat: "1/4", perMinute: 120 });
}

function play() {
  if (good) player.toggle(good.playback);
}

function setTheme(theme) {
  document.documentElement.dataset.theme = byId("theme").value = theme;
  remember("theme", theme);
}

setTheme(recall("theme") ?? "");
tabs.start(refreshTab);
editor.start(recall("text") || WELCOME, {
  onChange: changed,
  onCursor: () => good && isCurrent(good.asked) && selection.chooseAt(editor.cursor()),
});
selection.start(refreshTab);
tapping.start((text) => open(new File([text], "taps.rhy")));
respelling.start(style.query);
files.accept(open);

const offer = await catalogue();
style.start(offer, changed);
const examples = [{ name: "first steps", text: WELCOME }, ...offer.examples];
menu("examples", examples.map(({ name, text }) => ({ label: name.replaceAll("-", " "), choose: () => load(text) })));
const formats = files.labelled(offer.formats);
menu("downloads", formats.map(([format, label]) => ({ label, hint: format, choose: () => download(format) })));

byId("theme").addEventListener("change", ({ target }) => setTheme(target.value));
byId("save").addEventListener("click", () => files.save(editor.text(), good?.title ?? "", ".rhy"));
byId("save-style").addEventListener("click", () => download("toml", "style"));
byId("engrave").addEventListener("click", engrave);
byId("tap").addEventListener("click", tap);
byId("play").addEventListener("click", play);
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && play());

let drawnWidth = notation.width();
new ResizeObserver(() => {
  if (notation.width() === drawnWidth) return;
  drawnWidth = notation.width();
  redraw();
}).observe(byId("notation"));
