/**
 * Darwin VII's brain is shown the pictures of scripted approaches, in their own order or shuffled, and is then probed
 * with its weights frozen. A robot could not be the control: with its pictures shuffled it would never reach a block.
 */
import { areaNamed, sizeOf, type Brain } from '../../brain/brain.js';
import { DARWIN_VII } from '../../brain/darwin-vii/darwin-vii.js';
import { mean } from '../../common/numbers.js';
import { between, randomStream, shuffled, type Random } from '../../common/random.js';
import { BODIES } from '../../simulator/arena/bodies.js';
import { GRIPPER } from '../../simulator/arena/gripper.js';
import { drawIdealBlocks } from '../../simulator/arena/drawing/ideal.js';
import { makeBlock, type Block } from '../../simulator/arena/block.js';
import type { IsolatedExperiment, Outcome } from '../experiment.js';
import { judged, type Answer } from '../report/answer.js';
import { INK, percent, type Figure, type Xy } from '../report/report.js';
import { paintedTile } from '../report/tiles.js';
import { anatomyFor } from './anatomy.js';
import type { InvarianceOptions } from './options.js';
import { byPattern, designOf, PATTERNS, type Pattern } from './schedule.js';
import { itTile } from './scoring/figures.js';
import { Classifier, meanPattern } from './scoring/it-patterns.js';
import { watchPotentiation } from './scoring/synapses.js';
import { NAMING_CHANCE, NO_LEARNING, patternsStimulus } from './scoring/words.js';

/** 17 cm before the gripper, a block is half as wide in the picture as in the gripper. The paper has ±30°. */
export const PROBES = {
  position: { label: 'cm to the left of the gripper', places: [-4, -2, 2, 4] },
  scale: { label: 'cm before the gripper', places: [4, 8, 12, 17] },
  rotation: { label: 'degrees askew', places: [-30, -15, 15, 30] },
};
export type Change = keyof typeof PROBES;
const CHANGED: Record<Change, string> = { position: 'moved aside', scale: 'farther away', rotation: 'turned' };
const CHANGES = Object.keys(PROBES) as Change[];

export type InvarianceResult = Readonly<Record<Change | 'invariance', number | null>> & {
  readonly byPlace: Record<Change, Xy[]>;
  /** After each of the first rounds: the share of VAp-H whose synapses to IT have grown. */
  readonly potentiated?: number[];
};

/** In cycles. Approach and withdrawal cover half a centimetre in each, and turning away sweeps the block aside by three. */
const SCRIPT = { approach: 40, grip: 15, away: 5, bare: 10 };
const MOST_SKEW_DEG = 15;
const MOST_DRIFT_CM = 4;
const VIEW = BODIES.gripper.view;
const PROBE = { cycles: 8, blocks: 2 };
/** Figure 4 of Krichmar and Edelman (2002) follows the first five blocks of horizontal stripes. Each round has one. */
const MAPPED_ROUNDS = 5;
const HEAD_AT_REST = { xM: 0, yM: 0, yawRad: 0, panRad: 0, tiltRad: 0 };

interface Probe {
  readonly pattern: Pattern;
  /** Null for a block in the gripper, which gives the template. */
  readonly change: Change | null;
  readonly place: number;
  readonly block: Block;
  it?: Float32Array;
}

export const INVARIANCE: IsolatedExperiment<InvarianceOptions> = {
  kind: 'isolated',
  begin(options, seed) {
    const { order, exemplars, learning } = options;
    const anatomy = anatomyFor(options);
    const brain = DARWIN_VII.build(anatomy, seed);
    const potentiated = watchPotentiation(anatomy, seed, brain.state);
    const maps: boolean[][] = [];
    const show = viewer(brain);
    const random = randomStream(seed, 'blocks');
    const rounds = Array.from({ length: exemplars }, () => shuffled(random, PATTERNS));
    const natural = rounds.flat().flatMap((pattern) => encounter(pattern, random, options.leaving === 'withdraw'));
    const scenes = order === 'natural' ? natural : shuffled(randomStream(seed, 'order'), natural);
    const probes = PATTERNS.flatMap((pattern) => probesOf(pattern, random));
    function probe(probingCycle: number): void {
      const current = probes[Math.floor(probingCycle / PROBE.cycles)];
      const shown = probingCycle % PROBE.cycles;
      if (shown === 0) for (const { rates } of brain.areas) rates.fill(0);
      show([current.block], false);
      if (shown === PROBE.cycles - 1) current.it = areaNamed(brain.areas, 'IT').rates.slice();
    }
    const roundCycles = scenes.length / exemplars;
    let cycle = 0;
    return {
      size: sizeOf(brain),
      snapshot: () => ({
        areas: brain.areas,
        links: [],
        learner: { model: DARWIN_VII.name, anatomy, weights: brain.state.weights },
      }),
      cycles: scenes.length + PROBE.cycles * probes.length,
      step() {
        if (cycle < scenes.length) show(scenes[cycle], learning);
        else probe(cycle - scenes.length);
        cycle++;
        if (cycle % roundCycles === 0 && cycle / roundCycles <= Math.min(MAPPED_ROUNDS, exemplars))
          maps.push(potentiated());
      },
      outcome: () => outcome(probes, maps, options, seed),
    };
  },
};

function viewer(brain: Brain): (scene: readonly Block[], plastic: boolean) => void {
  const light = new Float32Array(3 * VIEW.width * VIEW.height);
  const picture = { ...VIEW, rgb: new Uint8Array(light.length) };
  return (scene, plastic) => {
    drawIdealBlocks(HEAD_AT_REST, scene, light);
    for (let i = 0; i < light.length; i++) picture.rgb[i] = 255 * light[i];
    brain.step({ picture, touch: {} }, { plastic, lesioned: false });
  };
}

function placed(block: Block, pattern: Pattern, { position = 0, scale = 0, rotation = 0 }): Block {
  const yawDeg = rotation + (pattern === 'horizontal' ? 90 : 0);
  return { ...block, xM: GRIPPER.seatM + scale / 100, yM: position / 100, yawRad: (yawDeg * Math.PI) / 180 };
}

const blockOf = (pattern: Pattern, random: Random): Block =>
  makeBlock(designOf({ pattern, pitch: null, good: null }), { xM: 0, yM: 0, yawRad: 0 }, random);

function encounter(pattern: Pattern, random: Random, withdraws: boolean): Block[][] {
  const block = blockOf(pattern, random);
  const rotation = between(random, -MOST_SKEW_DEG, MOST_SKEW_DEG);
  const driftCm = between(random, -MOST_DRIFT_CM, MOST_DRIFT_CM);
  const side = Math.sign(driftCm);
  const frames = (length: number, at: (frame: number) => object): Block[][] =>
    Array.from({ length }, (_, frame) => [placed(block, pattern, at(frame))]);
  return [
    ...frames(SCRIPT.approach, (i) => ({
      position: (driftCm * i) / SCRIPT.approach,
      scale: i / 2,
      rotation,
    })).reverse(),
    ...frames(SCRIPT.grip, () => ({})),
    ...(withdraws
      ? frames(SCRIPT.approach, (i) => ({ scale: i / 2 }))
      : frames(SCRIPT.away, (i) => ({ position: 3 * side * (i + 1) }))),
    ...Array<Block[]>(SCRIPT.bare).fill([]),
  ];
}

function probesOf(pattern: Pattern, random: Random): Probe[] {
  const probe = (change: Change | null, place: number): Probe[] =>
    Array.from({ length: PROBE.blocks }, () => {
      const block = placed(blockOf(pattern, random), pattern, change ? { [change]: place } : {});
      return { pattern, change, place, block };
    });
  return [...probe(null, 0), ...CHANGES.flatMap((change) => PROBES[change].places.flatMap((at) => probe(change, at)))];
}

function outcome(
  probes: readonly Probe[],
  maps: readonly boolean[][],
  options: InvarianceOptions,
  seed: number,
): Outcome {
  const templates = byPattern((pattern) =>
    meanPattern(probes.flatMap((probe) => (probe.pattern === pattern && !probe.change && probe.it ? [probe.it] : []))),
  );
  const classifier = probes.every(({ it }) => it) ? Classifier.from(templates, randomStream(seed, 'sampling')) : null;
  const score = (chosen: (probe: Probe) => boolean): number | null =>
    classifier && mean(probes.filter(chosen).flatMap(({ pattern, it }) => (it ? classifier.score(pattern, it) : [])));
  const curve = (change: Change): Xy[] =>
    PROBES[change].places.flatMap((place): Xy[] => {
      const right = score((probe) => probe.change === change && probe.place === place);
      return right === null ? [] : [[place, right]];
    });
  const [position, scale, rotation] = CHANGES.map((change) => score((probe) => probe.change === change));
  const byPlace = { position: curve('position'), scale: curve('scale'), rotation: curve('rotation') };
  const invariance = score(({ change }) => change !== null);
  const potentiated = maps.map((map) => mean(map.map(Number)));
  const result = {
    invariance,
    position,
    scale,
    rotation,
    byPlace,
    ...(maps.length > 0 && { potentiated }),
  } satisfies InvarianceResult;
  const findings = [
    { label: 'Named away from the gripper', value: percent(invariance), note: 'chance is 25%' },
    ...CHANGES.map((change) => ({ label: `When ${CHANGED[change]}`, value: percent(result[change]) })),
  ];
  const plots = CHANGES.map((change): Figure => ({
    kind: 'plot',
    title: `Invariance to ${change}`,
    caption: `How often IT's activity gave away the kind of a block that was ${CHANGED[change]}. Chance is 25%.`,
    x: { label: PROBES[change].label },
    y: { label: 'named rightly', min: 0, max: 1, of: 'shares' },
    series: [{ name: 'named rightly', colour: INK.blue, mark: 'dots', points: byPlace[change] }],
  }));
  const tiles = PATTERNS.flatMap((pattern) => (templates[pattern] ? itTile(pattern, templates[pattern]) : []));
  const patterns: Figure = {
    kind: 'tiles',
    title: "IT's pattern for each class",
    caption: 'In the gripper.',
    tiles,
    large: true,
  };
  const growth: Figure = {
    kind: 'tiles',
    title: 'Potentiated synapses',
    caption: 'White units of VAp-H have stronger synapses to IT than at birth. The gripper is at the foot of each map.',
    tiles: maps.map((map, round) =>
      paintedTile(`block ${round + 1}: ${percent(potentiated[round])}`, VIEW.width, VIEW.height, (column, row) =>
        Array<number>(3).fill(map[row * VIEW.width + column] ? 230 : 20),
      ),
    ),
    large: true,
  };
  const order = options.order === 'natural' ? 'as a film' : 'as the pictures of a film, shuffled';
  const report = {
    title: `Darwin VII: invariance after pictures in ${options.order} order`,
    question: 'Does the brain still know a block when it is moved aside, farther away or turned?',
    stimulus: patternsStimulus(
      `It first sees each kind come nearer and leave, ${order}. Then it is tested on single views.`,
    ),
    answer: answerOf(result, options),
    findings,
    figures: [...plots, patterns, ...(maps.length > 0 ? [growth] : [])],
  };
  return { result, report };
}

function answerOf(result: InvarianceResult, { order, learning }: InvarianceOptions): Answer {
  const score = result.invariance;
  if (score === null) return { needs: 'the test, which follows the film' };
  const parts = CHANGES.map((change) => [`when the block was ${CHANGED[change]}`, result[change]] as const);
  const evidence = `${order === 'shuffled' ? 'after shuffled pictures, ' : ''}the activity of its area IT gave away the kind of block in ${percent(score)} of such views, where chance is ${percent(NAMING_CHANCE)} (three kinds and a decoy)`;
  return judged({ score, chance: NAMING_CHANCE, parts, control: learning ? undefined : NO_LEARNING }, evidence);
}
