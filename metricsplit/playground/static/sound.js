// Sounds on the audio clock. A cue is { time, play }, with its time in seconds from the start.

const LEAD_IN = 0.15;
const LOOK_AHEAD = 1.5; // more than the second that a hidden tab's timers may sleep
const BLOCKS = [880, 660, 520, 1100]; // Hz, to tell apart the drums that have no sound of their own here
// By General MIDI program: keys and mallets, organs, plucked strings, bowed strings and voices, brass, reeds, flutes.
const TIMBRES = [
  { from: 1, wave: "triangle", sustain: 0.3, gain: 0.22 },
  { from: 17, wave: "square", sustain: 1, gain: 0.05 },
  { from: 25, wave: "triangle", sustain: 0.15, gain: 0.26 },
  { from: 41, wave: "sawtooth", sustain: 0.9, gain: 0.06 },
  { from: 46, wave: "triangle", sustain: 0.15, gain: 0.26 },
  { from: 49, wave: "triangle", sustain: 0.9, gain: 0.16 },
  { from: 57, wave: "sawtooth", sustain: 0.8, gain: 0.08 },
  { from: 65, wave: "square", sustain: 0.9, gain: 0.06 },
  { from: 73, wave: "sine", sustain: 0.9, gain: 0.18 },
];
// By General MIDI key: the pitch of its skin and the lowest of its noise in Hz, and how many seconds it rings.
const DRUMS = [
  { keys: [35, 36], thump: () => 65, ring: 0.15 },
  { keys: [38, 39, 40], thump: () => 190, hiss: 1500, ring: 0.15 },
  { keys: [41, 43, 45, 47, 48, 50], thump: (key) => 12 * key - 400, ring: 0.25 },
  { keys: [42, 44, 54, 69, 70], hiss: 7000, ring: 0.06 },
  { keys: [46, 51, 53, 59], hiss: 6000, ring: 0.4 },
  { keys: [49, 52, 55, 57], hiss: 3500, ring: 1.2 },
];
let context, whiteNoise;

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

export function note([time, end, keys, , velocity, drums, program]) {
  const level = (velocity / 80) ** 1.5;
  const { wave, sustain, gain } = TIMBRES.findLast(({ from }) => from <= program);
  const play = (output, at) => {
    for (const key of keys) {
      tone(output, at, 0.95 * (end - time), 440 * 2 ** ((key - 69) / 12), gain * level, sustain, wave);
    }
    for (const key of drums) drum(output, at, 0.95 * (end - time), key, 0.4 * level);
  };
  return { time, play };
}

function drum(output, at, seconds, key, level) {
  const { thump, hiss, ring } = DRUMS.find(({ keys }) => keys.includes(key)) ?? {};
  if (thump) tone(output, at, ring, thump(key), 1.5 * level, 0.1, "sine");
  if (hiss) noise(output, at, ring, hiss, 0.6 * level);
  if (!ring) tone(output, at, seconds, BLOCKS[key % BLOCKS.length], level, 0.06);
}

function noise(output, at, seconds, lowest, level) {
  if (!whiteNoise) {
    whiteNoise = new AudioBuffer({ length: context.sampleRate, sampleRate: context.sampleRate });
    whiteNoise.copyToChannel(Float32Array.from({ length: whiteNoise.length }, () => 2 * Math.random() - 1), 0);
  }
  const source = new AudioBufferSourceNode(context, { buffer: whiteNoise, loop: true });
  const envelope = new GainNode(context, { gain: level });
  envelope.gain.setTargetAtTime(0, at, seconds / 4);
  source.connect(new BiquadFilterNode(context, { type: "highpass", frequency: lowest })).connect(envelope).connect(output);
  source.start(at);
  source.stop(at + 2 * seconds);
}

/** It is struck, and dies down to the `sustain` part of its level, so that a long note differs from a rest. */
function tone(output, at, seconds, frequency, level, sustain, type = "triangle") {
  const oscillator = new OscillatorNode(context, { type, frequency });
  const envelope = new GainNode(context, { gain: 0 });
  envelope.gain.setTargetAtTime(level, at, 0.001);
  envelope.gain.setTargetAtTime(level * sustain, at + Math.min(0.005, seconds / 2), sustain / 2 + 0.005);
  envelope.gain.setTargetAtTime(0, at + seconds, 0.008);
  oscillator.connect(envelope).connect(output);
  oscillator.start(at);
  oscillator.stop(at + seconds + 0.08);
}
