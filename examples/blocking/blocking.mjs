// Acquisition, blocking (Kamin 1969) and extinction, all from one prediction error (Rescorla and Wagner 1972).
//   reentry run examples/blocking                        (add --no-pretraining, and the second cue is learnt)
import { defineExperiment } from 'reentry';

const START = { xM: -0.7, yM: 0, yawRad: 0 };
const LIGHT = { form: 'disc', colour: 'red', sizeM: 0.4, xM: 0.9, yM: 0, zM: 0.2 };
const TONE = { xM: 0.9, yM: 0.3 };
/** In cycles. The cues come on, food joins them half-way, both stop, and the robot rests. */
const TRIAL = { foodAt: 12, restAt: 24, length: 30 };
const STAGES = Object.entries({ acquisition: 30, compound: 12, test: 1, extinction: 20 });
const SCHEDULE = STAGES.flatMap(([stage, trials]) => Array(trials).fill(stage));
/** These units pass on any positive input, and forget it at once. */
const PLAIN = { threshold: 0, persistence: 0 };

function trialAt(cycle, { first, pretraining }) {
  const second = first === 'light' ? 'tone' : 'light';
  const stage = SCHEDULE[Math.floor(cycle / TRIAL.length)];
  const trials = {
    acquisition: pretraining ? { cues: [first], fed: true } : { cues: [], fed: false },
    compound: { cues: [first, second], fed: true },
    test: { cues: [second], fed: false },
    extinction: { cues: [first], fed: false },
  };
  return { stage, time: cycle % TRIAL.length, ...trials[stage] };
}

const showing = (cues) => ({
  things: cues.includes('light') ? [LIGHT] : [],
  tones: cues.includes('tone') ? [TONE] : [],
});

export default defineExperiment({
  name: 'blocking',
  summary: 'Acquisition, blocking and extinction, from a prediction error',
  title: 'Learn only from surprise',
  question: 'Once one cue foretells food, does the robot still learn a second cue that comes with it?',
  options: { first: ['light', 'tone'], pretraining: true, reward: true, prediction: true },
  labels: {
    pretraining: {
      label: 'Teach one cue first',
      hint: 'It comes alone with food at first.',
      unticked: 'Both cues are new when they come together.',
    },
    prediction: {
      label: 'Learn from surprise',
      hint: 'Food that was expected teaches nothing.',
      unticked: 'All food teaches, expected or not.',
    },
    reward: { label: 'Food', hint: 'Food follows the cues.', unticked: 'There is never any food.' },
    first: { label: 'First cue', hint: 'The other one joins it later.' },
  },
  cycles: SCHEDULE.length * TRIAL.length,
  arena: { sizeM: [2, 1.2], robot: START },

  brain: ({ prediction }) => ({
    engine: 'rate',
    areas: {
      Eye: { sees: 'red', rows: 6, columns: 8, gain: 3, persistence: 0 },
      Ear: { hears: 'left', columns: 4, gain: 6, persistence: 0 },
      Food: { feels: 'reward', ...PLAIN },
      Expectation: { rows: 2, columns: 4, drive: 'mean', ...PLAIN },
      Surprise: PLAIN, // more food than was expected
      Letdown: PLAIN, // less
    },
    projections: [
      {
        from: ['Eye', 'Ear'],
        to: 'Expectation',
        chance: 0.5,
        weights: [0, 0.005],
        plasticity: { rule: 'delta', rate: 0.005, modulator: ['Surprise', 'Letdown'] },
      },
      { from: 'Food', to: 'Surprise', weights: 1 },
      { from: 'Food', to: 'Letdown', weights: -1 },
      { from: 'Expectation', to: 'Surprise', weights: prediction ? -1 / 8 : 0 },
      { from: 'Expectation', to: 'Letdown', weights: prediction ? 1 / 8 : 0 },
    ],
  }),

  // The conditioned response: it drives forward as far as it expects food.
  act: ({ Expectation }) => ({ forwardMps: 0.15 * Expectation, turnRadPerS: 0 }),

  conditions({ cycle, options, arrange }) {
    const { stage, time, cues, fed } = trialAt(cycle, options);
    if (time === 0) arrange({ robot: START, ...showing(cues) });
    if (time === TRIAL.restAt) arrange(showing([]));
    const feeding = options.reward && fed && time >= TRIAL.foodAt && time < TRIAL.restAt;
    return { stage, inputs: { reward: feeding ? 1 : 0 } };
  },

  // A response is the way that it has come before any food does.
  observe({ cycle, options, pose, notes }) {
    const { stage, time } = trialAt(cycle, options);
    if (time !== TRIAL.foodAt || !pose) return {};
    const responseM = pose.xM - START.xM;
    (notes[stage] ??= []).push(responseM);
    return { responseM };
  },

  score: ({ notes: { acquisition, test, extinction } }) => ({
    naiveM: acquisition?.at(0),
    trainedM: acquisition?.at(-1),
    secondCueM: test?.at(0),
    beforeExtinctionM: extinction?.at(0),
    afterExtinctionM: extinction?.at(-1),
  }),

  answer({ options: { first }, result: { naiveM, secondCueM, beforeExtinctionM: firstCueM } }) {
    if (firstCueM === undefined) return undefined; // a real floor has no measure
    const cm = (metres) => `${(100 * metres).toFixed(1)} cm`;
    const verdict = firstCueM < 0.01 ? 'It learnt neither cue' : secondCueM < firstCueM / 3 ? 'Hardly' : 'Yes';
    return `${verdict}: the second cue alone drew it ${cm(secondCueM)} forward, against ${cm(firstCueM)} for the ${first}, where by chance an untaught robot moved ${cm(naiveM)}.`;
  },
});
