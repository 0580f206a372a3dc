// Sounds on the audio clock. A cue is { time, play }, with its time in seconds from the start.

const LEAD_IN = 0.15;
const LOOK_AHEAD = 1.5; // more than the second that a hidden tab's timers may sleep
const BLOCKS = [880, 660, 1100, 520]; // Hz, to tell one-line staves apart
let context;

/** Plays cues that come in order of time, and may never end. */
export function perform(cues, onTick = () => {}) {
  context ??= new AudioContext();
  context.resume();
  const output = new DynamicsCompressorNode(context);
  output.connect(context.destination);
  const origin = context.currentTime + LEAD_IN;
  const waiting = cues[Symbol.iterator]();
  let next = waiting.next();
  const tick = () => {
    for (; !next.done && origin + next.value.time < context.currentTime + LOOK_AHEAD; next = waiting.next()) {
      next.value.play(output, origin + next.value.time);
    }
    onTick(context.currentTime - origin);
  };
  const timer = setInterval(tick, 40);
  return {
    /** How far into the performance the listener was at an event's time stamp. */
    timeOf(timeStamp) {
      const { contextTime, performanceTime } = context.getOutputTimestamp();
      return contextTime + (timeStamp - performanceTime) / 1000 - origin;
    },
    stop() {
      clearInterval(timer);
      output.disconnect();
    },
  };
}

export function click([time, isDownbeat]) {
  const frequency = isDownbeat ? 2600 : 1950;
  return { time, play: (output, at) => tone(output, at, 0.03, frequency, isDownbeat ? 0.3 : 0.16, 0.01) };
}

export function note([time, end, keys, staff]) {
  const play = (output, at) => {
    for (const key of keys) tone(output, at, 0.95 * (end - time), 440 * 2 ** ((key - 69) / 12), 0.22, 0.3);
    if (!keys.length) tone(output, at, 0.95 * (end - time), BLOCKS[staff % BLOCKS.length], 0.4, 0.06);
  };
  return { time, play };
}

/** It is struck, and dies down to the `sustain` part of its level, so that a long note differs from a rest. */
function tone(output, at, seconds, frequency, level, sustain) {
  const oscillator = new OscillatorNode(context, { type: "triangle", frequency });
  const envelope = new GainNode(context, { gain: 0 });
  envelope.gain.setTargetAtTime(level, at, 0.001);
  envelope.gain.setTargetAtTime(level * sustain, at + Math.min(0.005, seconds / 2), sustain / 2 + 0.005);
  envelope.gain.setTargetAtTime(0, at + seconds, 0.008);
  oscillator.connect(envelope).connect(output);
  oscillator.start(at);
  oscillator.stop(at + seconds + 0.08);
}
