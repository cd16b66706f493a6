// A dry water maze, after Darwin X (Krichmar et al. 2005). README.md beside this file explains it.
//   reentry run examples/water-maze/water-maze.mjs --dashboard
import { defineExperiment } from 'reentry';

const CYCLE_MS = 200;
const [TRIALS, LONGEST_TRIAL, REST, PROBE] = [20, 2000, 55, 1000]; // the last three in cycles
const HALF_M = 2.25;
const PLATFORM = { xM: 1, yM: 1, radiusM: 0.3 };
const STARTS = [
  { xM: -1.8, yM: 1.8 },
  { xM: -1.8, yM: -1.8 },
  { xM: 1.8, yM: -1.8 },
  { xM: -1.8, yM: 0 },
];
const COLOURS = ['orange', 'cyan', 'magenta', 'yellow'];
const CORNERS = [[1, -1], [1, 1], [-1, 1], [-1, -1]].map((signs) => signs.map((sign) => sign * HALF_M)); // prettier-ignore
const wallsOf = (colours) =>
  colours.map((colour, i) => ({ from: CORNERS[i], to: CORNERS[(i + 1) % 4], heightM: 1, colour }));

const PLAIN = { persistence: 0, threshold: 0 };
const RING = { ...PLAIN, columns: 16 };
const SAME_UNIT = { box: [0, 0] };
/** At the platform, the synapses of what is in view keep their strength, and the others fade. */
const REMEMBERING = { rule: 'oja', rate: 0.06, modulator: 'reward', ceiling: 1 };

const brain = {
  engine: 'rate',
  areas: {
    ...Object.fromEntries(COLOURS.map((sees) => [sees, { ...PLAIN, sees, rows: 12, columns: 2 }])),
    heading: { ...RING, feels: 'heading' },
    reward: { ...PLAIN, feels: 'reward', drive: 'mean' },
    // Each unit fires unless the robot faces its way, and silences the units of that heading below.
    turnedAway: { ...RING, gain: 100 },
    // How much of the landmarks is in view, and how much of that was also seen from the platform at this heading.
    seen: { ...PLAIN, gain: 0.04 },
    place: { ...RING, gain: 0.04 },
    // The rest: a wall that is nearer than it was from the platform, or another wall.
    strange: { ...RING, gain: 10, threshold: 0.1, drive: 'mean' },
  },
  projections: [
    { from: 'heading', to: 'turnedAway', weights: 0.2 },
    { from: 'heading', to: 'turnedAway', weights: -1, arbor: SAME_UNIT },
    { from: 'turnedAway', to: ['place', 'strange'], weights: -100, arbor: SAME_UNIT },
    { from: COLOURS, to: 'seen', weights: 1 },
    { from: COLOURS, to: 'place', weights: 1, plasticity: REMEMBERING },
    { from: 'seen', to: 'strange', weights: 1 },
    { from: 'place', to: 'strange', weights: -1, arbor: SAME_UNIT },
  ],
};

/** Innate: it looks round when rewarded, turns away from walls and from strange views, and else runs straight. */
function act({ reward, strange }, { obstacles, memory, elapsedMs, random }) {
  if (reward > 0) return { forwardMps: 0, turnRadPerS: 0.6 };
  const { turnMs = 0, spunMs = 0 } = memory;
  const blocked = obstacles[7] || obstacles[0] || obstacles[1];
  const restless = random() < elapsedMs / 50_000;
  memory.turnMs = turnMs - elapsedMs;
  if (turnMs <= 0 && (blocked || restless)) memory.turnMs = 800 + 650 * random();
  else if (turnMs <= 0 && strange > 0 && spunMs < 5000) memory.turnMs = 100 + 300 * random();
  const turning = memory.turnMs > 0;
  // After 5 s of turning, every view must be strange. It then ignores them for 3 s, and so gets away.
  memory.spunMs = turning || spunMs >= 5000 ? (spunMs + elapsedMs) % 8000 : 0;
  return turning ? { forwardMps: 0, turnRadPerS: 1.8 } : { forwardMps: 0.15, turnRadPerS: 0 };
}

/** The experimenter, who alone knows where the robot is. */
function conditions({ options, cycle, notes, headingRad, arrange, inZone }) {
  const { trial = 0, began = 0, found } = notes;
  const latenciesS = (notes.latenciesS ??= []);
  if (trial === TRIALS) return { stage: 'probe', done: cycle - began >= PROBE };

  if (found === undefined && (inZone('platform') || cycle - began >= LONGEST_TRIAL)) {
    latenciesS.push(((cycle - began) * CYCLE_MS) / 1000);
    notes.found = cycle;
    if (inZone('platform')) arrange({ robot: { xM: PLATFORM.xM, yM: PLATFORM.yM } });
  } else if (cycle - found >= REST) {
    Object.assign(notes, { trial: trial + 1, began: cycle, found: undefined });
    // It is put down facing the way that it reckons, which undoes the drift of its reckoning.
    arrange({ robot: { ...STARTS[notes.trial % 4], yawRad: headingRad } });
    if (notes.trial === TRIALS - 4 && !options.landmarks) arrange({ walls: wallsOf(COLOURS.map(() => 'black')) });
    if (notes.trial === TRIALS) arrange({ zones: {} });
  }
  const rewarded = options.reward && notes.found !== undefined && inZone('platform');
  return { stage: `trial ${trial + 1}`, inputs: { reward: rewarded } };
}

const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export default defineExperiment({
  name: 'water-maze',
  summary: 'A robot learns where a hidden platform lies among coloured walls',
  title: 'Find a hidden place',
  question: 'Can the robot learn where a hidden platform lies, from the colours of the walls?',
  options: { reward: true, landmarks: true },
  labels: {
    reward: {
      label: 'Reward on the platform',
      hint: 'Reaching it brings a reward.',
      unticked: 'Reaching it brings nothing.',
    },
    landmarks: {
      label: 'Keep the walls coloured',
      hint: 'They keep their colours to the end.',
      unticked: 'They turn black for the last trials.',
    },
  },
  cycleMs: CYCLE_MS,
  cycles: TRIALS * (LONGEST_TRIAL + REST) + PROBE + 1,
  arena: {
    sizeM: [2 * HALF_M, 2 * HALF_M],
    walls: wallsOf(COLOURS),
    zones: { platform: PLATFORM },
    robot: { ...STARTS[0], yawRad: 0 },
  },
  brain,
  act,
  conditions,
  observe: ({ cycle, notes, pose }) => ({
    latencyS: notes.found === cycle ? notes.latenciesS.at(-1) : undefined,
    inQuadrant: notes.trial === TRIALS ? pose.xM > 0 && pose.yM > 0 : undefined,
  }),
  score: ({ notes: { latenciesS = [] }, mean }) => ({
    firstFourS: meanOf(latenciesS.slice(0, 4)),
    lastFourS: meanOf(latenciesS.slice(TRIALS - 4)),
    inQuadrant: mean.inQuadrant,
    latenciesS,
  }),
  answer({ options, result: { inQuadrant } }) {
    const verdict = !options.reward ? 'It had no reward to learn from' : inQuadrant > 0.5 ? 'Yes' : 'No';
    const walls = options.landmarks ? '' : ' and the walls turned black';
    return `${verdict}: with the platform taken away${walls}, it spent ${Math.round(100 * inQuadrant)}% of its time in that quarter of the floor, where chance is 25%.`;
  },
});
