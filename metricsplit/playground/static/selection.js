// Which bar is selected. The picture, the cursor and the controls of the Bar tab can all say so.

import { byId } from "./dom.js";
import * as notation from "./notation.js";

let parts = [];
let chosen = { part: 0, voice: 0, bar: 0 };
let onChange;

export const query = () => ({ part: chosen.part + 1, voice: chosen.voice + 1, bar: chosen.bar });
export const bar = () => parts[chosen.part]?.bars.find(({ number }) => number === chosen.bar);
export const measureOfTopBar = (index) => parts[0].bars[index]?.measure;

export function start(listener) {
  onChange = listener;
  const number = byId("bar-number");
  number.addEventListener("input", () => number.value && choose({ bar: Math.round(number.value) }));
  byId("voice").addEventListener("change", ({ target }) => choose(JSON.parse(target.value)));
}

export function setOutline(outline) {
  parts = outline;
  const options = parts.flatMap(({ name, voices }, part) =>
    voices.map((_, voice) => {
      const label = (name || `Part ${part + 1}`) + (voices.length > 1 ? `, voice ${voice + 1}` : "");
      return new Option(label, JSON.stringify({ part, voice }));
    }),
  );
  byId("voice").replaceChildren(...options);
  byId("voice").hidden = options.length < 2;
  settle(chosen);
}

/** In polymeter a measure of the picture holds several bars, and each click takes the next of them. */
export function chooseMeasure(row, measure) {
  const part = parts.findLastIndex((_, index) => stavesAbove(index) <= row);
  const { bars, voiceStaves } = parts[part];
  const staff = row - stavesAbove(part);
  const numbers = bars.filter((each) => each.measure === measure).map(({ number }) => number);
  const here = part === chosen.part && voiceStaves[chosen.voice] === staff;
  const next = here ? (numbers.indexOf(chosen.bar) + 1) % numbers.length : 0;
  choose({ part, voice: here ? chosen.voice : Math.max(0, voiceStaves.indexOf(staff)), bar: numbers[next] });
}

const stavesAbove = (part) => parts.slice(0, part).reduce((sum, { staves }) => sum + staves, 0);

export const rewind = () => choose({ part: 0, voice: 0, bar: 0 });

export function chooseAt(cursor) {
  const order = (first, second) => first.line - second.line || first.column - second.column;
  const beginnings = parts.flatMap(({ voices }, part) =>
    voices.flatMap((own, voice) => own.map(([line, column, bar]) => ({ line, column, part, voice, bar }))),
  );
  const found = beginnings.findLast((each) => order(each, cursor) <= 0) ?? beginnings[0];
  if (found) choose(found);
}

function choose(wish) {
  if (!parts.length) return;
  const before = JSON.stringify(chosen);
  settle({ ...chosen, ...wish });
  if (JSON.stringify(chosen) !== before) onChange();
}

/** Takes the nearest bar that exists. */
function settle(wish) {
  const part = Math.min(wish.part, parts.length - 1);
  const { voices, bars } = parts[part];
  const voice = Math.min(wish.voice, voices.length - 1);
  const [min, max] = [bars[0].number, bars.at(-1).number];
  chosen = { part, voice, bar: Math.max(min, Math.min(wish.bar, max)) };
  Object.assign(byId("bar-number"), { min, max, value: chosen.bar });
  byId("voice").value = JSON.stringify({ part, voice });
  notation.showSelected(stavesAbove(part) + parts[part].voiceStaves[voice], bar().measure);
}
