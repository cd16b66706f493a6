import type { ModuleWiring } from '../../brain/segmentation/wiring.js';
import { randomStream, shuffled } from '../../common/random.js';
import type { Outcome, Trial } from '../experiment.js';
import { decimal, INK, type Figure, type Finding } from '../report/report.js';
import { correlation, rawCorrelation, type Pair } from './correlation.js';
import { correlogram, lagPlot, levelPlot, READING_LAGS, spikeRaster } from './figures.js';
import type { SegmentationOptions } from './options.js';
import { PAIR_CLASSES, pairsDuring, splitOf, type PairClass } from './pairs.js';
import { PLACEMENT_STEPS, placementFigure, placementFindings, summarise, type Placement } from './placements.js';
import { Presentation, SETTLING_STEPS, STEPS } from './presentation.js';
import { checkOnMap, placementsOf, sitesOf, type Scene, type SceneSite, type Shift } from './scenes.js';
import { COLOURS, sceneInWords } from './words.js';

/** Figure 7 of Verschure and König (1999) compares the first 500 ms with the rest. */
const ONSET_STEPS = 500;
/** A loop has settled once it first comes this near to its mean level. */
const NEAR_LEVEL = 0.05;
/** The hierarchy loop needs so long to find its level that a placement would be over first. */
const SLOW_SETTLING_STEPS = 1200;

/** A cycle is one step of the scene as it is placed, and after those one whole placement. */
export function stillSceneTrial(wiring: ModuleWiring, scene: Scene, options: SegmentationOptions, seed: number): Trial {
  checkOnMap(scene, options);
  const followers = new Array<number>(scene.followers).fill(options.followerAcetylcholine);
  const levels = [options.acetylcholine ?? scene.acetylcholine, ...followers];
  const present = (shift: Shift, steps: number, stream: string): Presentation<SceneSite> => {
    const sites = sitesOf(scene, { ...options, ...shift });
    const setup = { sites, levels, loop: options.loop, release: options.release, linked: options.links, steps };
    return new Presentation(wiring, setup, randomStream(seed, stream));
  };
  const shown = present(options, STEPS, 'scene');
  const shifts = options.placements ? drawn(placementsOf(scene), options.sample, seed) : [];
  const settling = options.loop === 'hierarchy' ? SLOW_SETTLING_STEPS : SETTLING_STEPS;
  const placements: Placement[] = [];
  const scoreNextPlacement = (): void => {
    const shift = shifts[placements.length];
    const { trains } = present(shift, settling + PLACEMENT_STEPS, `placement ${placements.length}`).finish();
    placements.push({ ...shift, ...splitOf(pairsDuring(trains, settling)) });
  };
  return {
    size: shown.size,
    snapshot: () => shown.snapshot(),
    cycles: STEPS + shifts.length,
    step() {
      if (shown.finished) scoreNextPlacement();
      else shown.step();
    },
    outcome: () => outcome(scene, options, shown, placements.length === shifts.length ? placements : []),
  };
}

function drawn(shifts: Shift[], count: number | null, seed: number): Shift[] {
  return count === null ? shifts : shuffled(randomStream(seed, 'placements'), shifts).slice(0, count);
}

function outcome(
  scene: Scene,
  { loop }: SegmentationOptions,
  shown: Presentation<SceneSite>,
  placements: readonly Placement[],
): Outcome {
  const trains = shown.finished ? shown.trains : [];
  const pairs = pairsDuring(trains, SETTLING_STEPS);
  const byClass = (measure: (pairs: Pair[]) => number | null): Record<PairClass, number | null> => {
    const names = Object.keys(PAIR_CLASSES) as PairClass[];
    return Object.fromEntries(names.map((name) => [name, measure(pairs(name))])) as Record<PairClass, number | null>;
  };
  const [scores, activity] = [byClass(correlation), shown.activity()];
  const level = activity.acetylcholine;
  const result = {
    ...scores,
    raw: byClass(rawCorrelation),
    onset: splitOf(pairsDuring(trains, 0, ONSET_STEPS)),
    ...activity,
    stepsToLevel: level === null ? null : shown.acetylcholine.findIndex((now) => Math.abs(now - level) < NEAR_LEVEL),
    placements: placements.length > 0 ? summarise(placements) : null,
  };

  const findings: Finding[] = [
    { label: 'In step within a group', value: decimal(scores.within), note: '1 is perfect; chance is 0' },
    { label: 'In step between groups', value: decimal(scores.between) },
    {
      label: 'Acetylcholine',
      value: decimal(level),
      note: loop === 'none' ? 'more of it merges more' : `set by the ${loop} loop`,
    },
  ];
  const figures = [rasterOf(shown), ...(shown.finished ? correlograms(scene, pairs) : [])];
  if (scene.followers > 0) {
    const note = `between ${decimal(scores.followerBetween)}`;
    findings.push({ label: 'Within, in the followers', value: decimal(scores.followerWithin), note });
  }
  if (loop !== 'none') figures.push(levelPlot(shown));
  if (placements.length > 0) {
    findings.push(...placementFindings(placements));
    figures.push(placementFigure(placements));
  }
  const words = sceneInWords(scene, shown.finished ? scores : undefined);
  return { result, report: { title: `Segmentation: ${scene.title.toLowerCase()}`, ...words, findings, figures } };
}

function rasterOf({ trains, steps }: Presentation<SceneSite>): Figure {
  const rows = [...trains]
    .sort((a, b) => a.module - b.module || a.segment - b.segment)
    .map((train) => ({ ...train, ink: COLOURS[train.colour].css }));
  const order = trains.some(({ module }) => module > 0) ? ' The followers are above the colour module.' : '';
  return spikeRaster(
    rows,
    steps,
    `Each row is a unit, in the colour that it sees, and each dot is a spike. Dots above one another are units that fire together.${order}`,
  );
}

function correlograms(scene: Scene, pairs: (name: PairClass) => Pair[]): Figure[] {
  const colours = lagPlot('Firing together', `For pairs of units on different stripes. ${READING_LAGS}`, [
    correlogram('identical colours', INK.blue, pairs('identical')),
    correlogram('similar colours', INK.orange, pairs('similar')),
    correlogram('dissimilar colours', INK.grey, pairs('dissimilar')),
  ]);
  if (scene.followers === 0) return [colours];
  const followers = lagPlot('The followers', 'They see one feature everywhere, so any split comes from colour.', [
    correlogram('with colour, same place', INK.green, pairs('samePlace')),
    correlogram('with colour, next place', INK.grey, pairs('nextPlace')),
    correlogram('within a group', INK.blue, pairs('followerWithin')),
    correlogram('between groups', INK.orange, pairs('followerBetween')),
  ]);
  return [colours, followers];
}
