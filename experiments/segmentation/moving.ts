/** Verschure and König (1999, Section 2.6) ask: is a unit's very first spike in step with its neighbours, if the stimulus glides into its field? */
import { LEVELS, SIDE } from '../../brain/segmentation/anatomy.js';
import { PATCH_ROWS } from '../../brain/segmentation/colour-input.js';
import type { ModuleWiring } from '../../brain/segmentation/wiring.js';
import { InputError } from '../../common/errors.js';
import { clamp, share } from '../../common/numbers.js';
import { randomStream } from '../../common/random.js';
import type { Outcome, Trial } from '../experiment.js';
import type { Answer } from '../report/answer.js';
import { raster } from '../report/raster.js';
import { decimal, INK, type Figure, type Stimulus } from '../report/report.js';
import { rectangle, WHITE } from '../report/sketches.js';
import { correlation, during, pairsWhere } from './correlation.js';
import { lagPlot, overLags } from './figures.js';
import type { SegmentationOptions } from './options.js';
import { Presentation, sizeOf, type Site, type Train } from './presentation.js';

/** A unit has one first spike a trial, and the paper's 10 trials leave that score noisy. */
const TRIALS = 25;
const RECTANGLE = { firstRow: 6, columns: 8 };
const STEPS_PER_COLUMN = 30;
/** Six neighbours along space, as in the paper. The still rectangle is centred on them. */
const WATCHED = { first: 9, last: 14 };
const STILL_LEFT = WATCHED.first - 1;
const STEPS = STEPS_PER_COLUMN * (WATCHED.last + 2);

/** How far above chance a first spike must be to count as in step. */
const IN_STEP = 0.1;

const STIMULUS: Stimulus = {
  kind: 'sketches',
  title: 'The rectangle',
  caption: `It is shown ${TRIALS} times in each way.`,
  sketches: [
    {
      label: 'gliding in from the left',
      width: 100,
      patches: [
        { path: rectangle(6, 18, 44, 24), colour: INK.orange },
        { path: 'M56 29h24v-5l10 6l-10 6v-5h-24z', colour: WHITE },
      ],
    },
    { label: 'appearing all at once', width: 100, patches: [{ path: rectangle(28, 18, 44, 24), colour: INK.orange }] },
  ],
};

/** Where the rectangle's left side is in a step. */
const MOTIONS = { moving: (step: number) => step / STEPS_PER_COLUMN, still: () => STILL_LEFT };
type Motion = keyof typeof MOTIONS;
type Trains = readonly (Site & Train)[];

function cover(motion: Motion, { column }: Site, step: number): number {
  const left = MOTIONS[motion](step);
  return clamp(Math.min(column + 1, left + RECTANGLE.columns) - Math.max(column, left), 0, 1);
}

/** A cycle is one trial of each kind. */
export function movingTrial(wiring: ModuleWiring, options: SegmentationOptions, seed: number): Trial {
  const { input, loop, release, shiftX, shiftY } = options;
  if (shiftX !== 0 || shiftY !== 0) throw new InputError('The moving scene has one path. Leave out the shift.');
  const levels = [options.acetylcholine ?? LEVELS.column];
  const sites = Array.from({ length: SIDE * PATCH_ROWS }, (_, i) => ({
    module: 0,
    column: Math.floor(i / PATCH_ROWS),
    row: RECTANGLE.firstRow + (i % PATCH_ROWS),
    input,
  }));
  const trials: Record<Motion, Trains[]> = { moving: [], still: [] };
  let last: Presentation | undefined;
  const present = (motion: Motion): void => {
    const setup = { sites, levels, loop, release, linked: false, steps: STEPS, cover: cover.bind(null, motion) };
    const random = randomStream(seed, `${motion} ${trials[motion].length}`);
    last = new Presentation(wiring, setup, random).finish();
    trials[motion].push(last.trains);
  };
  return {
    size: sizeOf(wiring, { levels, release, linked: false }),
    cycles: TRIALS,
    snapshot: () => last?.snapshot(),
    step() {
      present('moving');
      present('still');
    },
    outcome: () => outcome(trials),
  };
}

const watched = (trains: Trains): Trains =>
  trains.filter(({ column }) => column >= WATCHED.first && column <= WATCHED.last);

interface Question {
  readonly motion: Motion;
  readonly spikes: 'first' | 'all';
  readonly lag: number;
  /** Take the other units from the next trial. That leaves only what the stimulus's own timing explains. */
  readonly shuffled?: boolean;
}

/** For spikes of the watched units: how often another that is fully stimulated just then fires `lag` steps later. */
function companionship(trials: readonly Trains[], { motion, spikes, lag, shuffled }: Question): number | null {
  let [together, chances] = [0, 0];
  trials.forEach((trains, trial) => {
    const others = watched(trials[(trial + (shuffled ? 1 : 0)) % trials.length]);
    for (const unit of during(watched(trains), 0)) {
      const times = unit.times.filter((time) => cover(motion, unit, time) > 0);
      for (const time of spikes === 'first' ? times.slice(0, 1) : times) {
        if (time + lag < 0 || time + lag >= STEPS) continue;
        for (const other of others) {
          if (other.column === unit.column || cover(motion, other, time + lag) < 1) continue;
          together += other.fired[time + lag];
          chances++;
        }
      }
    }
  });
  return share(together, chances);
}

/** The part that the network adds. A still stimulus starts all units at once, so they fire together even unconnected. */
function excess(trials: readonly Trains[], question: Question): number | null {
  const [seen, expected] = [false, true].map((shuffled) => companionship(trials, { ...question, shuffled }));
  return seen === null || expected === null ? null : seen - expected;
}

function onsetScores(motion: Motion, trials: readonly Trains[]): Record<string, number | null> {
  const [first, all] = (['first', 'all'] as const).map((spikes) => ({ motion, spikes, lag: 0 }));
  return {
    firstSpike: excess(trials, first),
    allSpikes: excess(trials, all),
    // As the paper counts them, with nothing taken away for chance.
    firstSpikeRaw: companionship(trials, first),
    allSpikesRaw: companionship(trials, all),
  };
}

/** Pearson's r of the watched units, while the moving rectangle covers them all. */
function withinMoving(trials: readonly Trains[]): number | null {
  const [from, to] = [WATCHED.last + 1 - RECTANGLE.columns, WATCHED.first].map((left) => left * STEPS_PER_COLUMN);
  const apart = (a: Site, b: Site): boolean => a.column !== b.column;
  return correlation(trials.flatMap((trains) => pairsWhere(during(watched(trains), from, to), apart)));
}

function outcome(trials: Record<Motion, Trains[]>): Outcome {
  const scored = trials.still.length === TRIALS ? trials : { moving: [], still: [] };
  const motions = ['moving', 'still'] as const;
  const [moving, still] = motions.map((motion) => onsetScores(motion, scored[motion]));
  const findings = [moving, still].map(({ firstSpike, allSpikes }, i) => ({
    label: `First spike in step, ${motions[i]}`,
    value: decimal(firstSpike),
    note: `all spikes ${decimal(allSpikes)}; 0 is chance`,
  }));
  const correlograms = motions.map((motion) =>
    lagPlot(
      `Firing together, ${motion}`,
      `Given a spike in one of six neighbouring columns, how often a stimulated unit in another fires, less the same count across different trials.`,
      [
        overLags('first spike', INK.orange, (lag) => excess(scored[motion], { motion, spikes: 'first', lag })),
        overLags('all spikes', INK.blue, (lag) => excess(scored[motion], { motion, spikes: 'all', lag })),
      ],
      'above chance',
    ),
  );
  return {
    result: { within: withinMoving(scored.moving), between: null, moving, still },
    report: {
      title: 'Segmentation: a moving rectangle',
      question: 'When a shape glides into view, is a unit in step with its neighbours from its very first spike?',
      stimulus: STIMULUS,
      answer: answerOf(moving.firstSpike, still.firstSpike),
      findings,
      figures: [...trials.moving.slice(0, 1).map(rasterOf), ...correlograms],
    },
  };
}

function answerOf(moving: number | null, still: number | null): Answer {
  if (moving === null || still === null) return { needs: `spikes from all ${TRIALS} showings` };
  return {
    verdict: moving > IN_STEP ? 'Yes' : 'No',
    evidence: `first spikes kept step at ${decimal(moving)} as the shape glided in and at ${decimal(still)} when it just appeared, where chance is 0`,
  };
}

function rasterOf(trains: Trains): Figure {
  const chosen = watched(trains);
  const rows = trains.map((train) => ({ colour: chosen.includes(train) ? INK.blue : INK.grey, values: train.fired }));
  return {
    title: 'Spikes',
    caption: 'The first trial, with the units in order of place. The blue ones are scored.',
    ...raster(rows, { label: 'step', min: 0, max: STEPS }, 'unit'),
  };
}
