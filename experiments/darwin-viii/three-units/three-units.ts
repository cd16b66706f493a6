import { areaNamed, PHASE_BINS, sizeOf } from '../../../brain/brain.js';
import { THREE_UNITS, UNIT_NAMES } from '../../../brain/darwin-viii/three-units.js';
import { mean } from '../../../common/numbers.js';
import type { IsolatedExperiment, Outcome } from '../../experiment.js';
import type { Options } from '../../options.js';
import { judged } from '../../report/answer.js';
import { decimal, INK, onDark, type Figure, type Series, type Stimulus } from '../../report/report.js';
import { DIM, disc, WHITE } from '../../report/sketches.js';
import type { THREE_UNITS_OPTIONS } from '../options.js';
import { phaseOddsFigure, threeUnits } from './phase-odds.js';

/** As long as Seth et al. (2004) watched the net. */
const CYCLES = 10_000;
const SETTLING_CYCLES = 15;
const PLOTTED_CYCLES = 60;
const UNIT_INKS = [INK.orange, INK.green, INK.blue];

export const THREE_UNITS_EXPERIMENT: IsolatedExperiment<Options<typeof THREE_UNITS_OPTIONS>> = {
  kind: 'isolated',
  begin({ lesion }, seed) {
    const network = threeUnits(seed);
    const units = UNIT_NAMES.map((name) => areaNamed(network.areas, name));
    const conditions = { plastic: false, lesioned: lesion === 'both' };
    const phasesRad: number[][] = [];
    let odds: Figure | undefined;
    return {
      size: sizeOf(network),
      snapshot: () => ({
        areas: network.areas,
        links: THREE_UNITS.projections.map(({ from, to, reentrant }) => ({
          from,
          to,
          cut: reentrant && conditions.lesioned,
        })),
      }),
      cycles: CYCLES,
      step() {
        network.step(conditions);
        phasesRad.push(units.map(({ phases }) => (2 * Math.PI * phases[0]) / PHASE_BINS));
      },
      outcome: () => outcome(phasesRad, conditions.lesioned, (odds ??= phaseOddsFigure(seed, conditions))),
    };
  },
};

function outcome(phasesRad: readonly number[][], lesioned: boolean, odds: Figure): Outcome {
  const cosines = phasesRad.slice(SETTLING_CYCLES).flatMap(([a, b, c]) => [a - b, b - c, c - a].map(Math.cos));
  const synchrony = cosines.length > 0 ? mean(cosines) : null;
  const series = UNIT_NAMES.map((name, unit): Series => ({
    name,
    colour: UNIT_INKS[unit],
    mark: 'line',
    points: phasesRad.slice(0, PLOTTED_CYCLES).map((phases, cycle) => [cycle + 1, phases[unit]]),
  }));
  return {
    result: { synchrony },
    report: {
      title: `Three units, ${lesioned ? 'without' : 'with'} reentry`,
      question: `Do three units fall into step when their links run ${lesioned ? 'only one way' : 'both ways'}?`,
      stimulus: circuit(lesioned),
      answer:
        synchrony === null
          ? { needs: `more than ${SETTLING_CYCLES} cycles` }
          : judged(
              { score: synchrony, chance: 0 },
              `they kept step at ${decimal(synchrony)}, where 1 is perfect and chance is 0`,
            ),
      findings: [{ label: 'Synchrony', value: decimal(synchrony), note: '1 is in phase, 0 unrelated' }],
      figures: [
        {
          kind: 'plot',
          title: 'Phase over time',
          caption:
            'Each line is the moment of the beat at which one unit fires. Lines that move together are in step. One that leaves at the top comes back at the bottom.',
          x: { label: 'cycle', min: 0 },
          y: { label: 'phase (radians)', min: 0, max: 7 },
          series,
        },
        odds,
      ],
    },
  };
}

/** Arrowheads lie at the end that receives. */
function circuit(lesioned: boolean): Stimulus {
  const forward = 'M26 13.5l52 12l1-3l8 6l-10 2l1-3l-52-12zM26 46.5l52-12l1 3l8-6l-10-2l1 3l-52 12z';
  const back = 'M25 14.2l10-2l-2 8zM25 45.8l10 2l-2-8zM16 22l4 5h-3v6h3l-4 5l-4-5h3v-6h-3z';
  const units = [disc(16, 13, 8), disc(16, 47, 8), disc(96, 30, 8)];
  const patches = [
    { path: forward, colour: lesioned ? DIM : WHITE },
    ...(lesioned ? [] : [{ path: back, colour: WHITE }]),
    ...units.map((path, unit) => ({ path, colour: onDark(UNIT_INKS[unit]) })),
  ];
  const label = `n1 and n2 drive n3${lesioned ? ', and no link leads back' : ', and all three hear each other'}`;
  const caption = 'They see nothing. The two on the left get a steady push that has no beat of its own.';
  return { kind: 'sketches', title: 'The three units', caption, sketches: [{ label, width: 112, patches }] };
}
