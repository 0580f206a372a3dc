// Play and Stop.

import { byId } from "./dom.js";
import * as notation from "./notation.js";
import * as selection from "./selection.js";
import * as sound from "./sound.js";

let playing = null;

export function toggle({ notes, clicks, bars, order }) {
  if (playing) return stop();
  // The click is asked for as each one comes up, so that it can be switched while the music plays.
  const optional = ({ time, play }) => ({ time, play: (...where) => byId("click").checked && play(...where) });
  const cues = [...notes.map(sound.note), ...clicks.map(sound.click).map(optional)].sort((a, b) => a.time - b.time);
  let shown = -1;
  playing = sound.perform(cues, (time) => {
    const index = bars.findLastIndex((start) => start <= time);
    if (index === bars.length - 1) stop();
    else if (index !== shown) notation.showPlaying(selection.measureOfTopBar(order[(shown = index)]));
  });
  byId("play").textContent = "Stop";
}

export function stop() {
  playing?.stop();
  playing = null;
  notation.showPlaying(null);
  byId("play").textContent = "Play";
}
