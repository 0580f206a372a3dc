// Tapping along with a click. The taps become a rhythm file of performed times, which the server quantizes.

import { ask } from "./api.js";
import { byId } from "./dom.js";
import * as sound from "./sound.js";

const EARLY = 0.25; // seconds before the first downbeat from which a tap counts
const [dialog, pad, go] = ["tapping", "pad", "tap-go"].map(byId);
let take = null;
let onPerformance;

export function start(listener) {
  onPerformance = listener;
  go.addEventListener("click", () => (take ? finish() : record()));
  byId("tap-cancel").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", stop);
  pad.addEventListener("pointerdown", (event) => take && tap(event));
  dialog.addEventListener("keydown", (event) => {
    if (!take || event.target !== pad || (event.key.length > 1 && event.key !== "Enter")) return;
    event.preventDefault();
    if (event.repeat) return;
    if (event.key === "Enter") finish();
    else tap(event);
  });
}

export function open(meter, { beat, perMinute }) {
  byId("tap-time").value = meter;
  byId("tap-beat").value = beat;
  byId("tap-tempo").value = perMinute;
  pad.textContent = "Ready";
  dialog.showModal();
}

async function record() {
  if (!byId("tap-tempo").reportValidity()) return;
  const [time, beat, perMinute] = ["tap-time", "tap-beat", "tap-tempo"].map((id) => byId(id).value.trim());
  const header = `time: ${time}\ntempo: ${beat} = ${perMinute}\n`;
  const { result, messages } = await ask("score", { text: `${header}r1/64` });
  if (!result) pad.textContent = messages[0].problem;
  if (!result || take || !dialog.open) return;
  const { clicks, bars } = result.playback;
  const countIn = bars[1];
  const metronome = sound.perform(forever(clicks, countIn), (now) => {
    const status = now < countIn - EARLY ? "Counting in…" : `Tap! ${take.taps.length} so far`;
    if (pad.textContent !== status) pad.textContent = status;
  });
  take = { header, metronome, countIn, secondsPerBeat: 60 / perMinute, taps: [] };
  go.textContent = "Done";
  pad.focus();
}

function* forever(clicks, barSeconds) {
  for (let start = 0; ; start += barSeconds) {
    yield* clicks.map(([time, isDownbeat]) => sound.click([start + time, isDownbeat]));
  }
}

function tap({ timeStamp }) {
  const time = Number((take.metronome.timeOf(timeStamp) - take.countIn).toFixed(3));
  if (time <= (take.taps.at(-1) ?? -EARLY)) return;
  take.taps.push(time);
  pad.animate({ opacity: [0.4, 1] }, 120);
}

function finish() {
  const { header, taps, secondsPerBeat } = take;
  stop();
  dialog.close();
  if (!taps.length) return;
  const length = Math.ceil(taps.at(-1) / secondsPerBeat) + 2;
  const beats = Array.from({ length }, (_, index) => (index * secondsPerBeat).toFixed(4));
  onPerformance(`${header}beats: ${beats.join(" ")}\nseconds: ${taps.join(" ")}\n`);
}

function stop() {
  take?.metronome.stop();
  take = null;
  go.textContent = "Start";
}
