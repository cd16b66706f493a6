import type { ConditioningResult } from '../../../experiments/darwin-vii/conditioning.js';
import type { Figure } from '../../../experiments/report/report.js';
import { WITHIN_ONE } from '../../../experiments/statistics.js';
import { above, below, greater, type Claim } from '../../claims.js';
import { curvesPlot, groupsPlot } from '../../plots.js';
import { gap, type Measure, type StudyData } from '../../study.js';
import { conditionsOf, oneTo, SHARE_RIGHT, type Part } from './part.js';

type Score = Measure<ConditioningResult>;

const CONDITIONS = {
  sight: {},
  sound: { cue: 'auditory' },
  'sight, tastes swapped': { reverse: true },
  'sound, tastes swapped': { cue: 'auditory', reverse: true },
  'sight, no learning': { learning: false },
  'sound, no learning': { cue: 'auditory', learning: false },
  'sight, S silenced': { lesion: 'value' },
  'sound, S silenced': { cue: 'auditory', lesion: 'value' },
};
const EXEMPLARS = oneTo(15);
const afterSixth: Score = (result) => result.afterSixth;
const afterTenth: Score = (result) => result.conditioned;

export const CONDITIONING_PART: Part = {
  conditions: conditionsOf('conditioning', CONDITIONS),
  analyse: (data) => ({ claims: [...responses(data), ...value(data)], figures: figures(data) }),
};

function responses(data: StudyData): Claim[] {
  const over = (condition: string, exemplars: string, score: Score, bound: number): Claim => {
    const published = !condition.includes(',');
    const statement = `By ${condition}: right before the taste at exemplars ${exemplars}, over ${bound.toFixed(2)}`;
    const origin = published ? { source: 'Conditioning', paper: `over ${bound.toFixed(2)}` } : { source: 'ours' };
    return above({ ...origin, statement, share: true }, data.values(condition, score), bound);
  };
  return [
    ...['', ', tastes swapped'].flatMap((variant) => [
      over(`sight${variant}`, '7–10', afterSixth, 0.7),
      over(`sight${variant}`, '11–15', afterTenth, 0.9),
      over(`sound${variant}`, '7–10', afterSixth, 0.8),
    ]),
    ...['sight, no learning', 'sound, no learning', 'sight, S silenced', 'sound, S silenced'].map((condition) =>
      below(
        { source: 'control', statement: `By ${condition}: under 0.10`, share: true },
        data.values(condition, afterTenth),
        0.1,
      ),
    ),
  ];
}

function value(data: StudyData): Claim[] {
  const positive = (source: string, statement: string, paper: string, differences: number[]): Claim =>
    greater({ source, statement, paper, range: WITHIN_ONE }, differences);
  const gained = data.values<ConditioningResult>('sight', ({ value: { first, late } }) => gap(late.cue, first.cue));
  const lost = data.values<ConditioningResult>('sight', ({ value: { first, late } }) => gap(first.taste, late.taste));
  return [
    positive('Conditioning', "S's peak at the cue rises by", 'shifts to the cue', gained),
    positive('Conditioning', "S's peak at the taste falls by", 'shifts to the cue', lost),
  ];
}

function figures(data: StudyData): Figure[] {
  const curves = (cue: string): Figure => {
    const samples = Object.keys(CONDITIONS)
      .filter((condition) => condition.startsWith(cue))
      .map(
        (condition) =>
          [
            condition,
            EXEMPLARS.map((n) => data.values<ConditioningResult>(condition, ({ byExemplar }) => byExemplar[n - 1])),
          ] as const,
      );
    return {
      title: `Conditioning by ${cue}`,
      caption: 'The share of blocks that got the right response before any taste, with the robot roaming freely.',
      ...curvesPlot(
        { label: 'exemplar of each kind', min: 1, max: EXEMPLARS.length },
        EXEMPLARS,
        SHARE_RIGHT,
        Object.fromEntries(samples),
      ),
    };
  };
  const peaks = (moment: 'cue' | 'taste'): number[][] =>
    ['sight', 'sound'].flatMap((cue) =>
      (['first', 'late'] as const).map((when) =>
        data.values<ConditioningResult>(cue, (result) => result.value[when][moment]),
      ),
    );
  const groups = ['sight, first block', 'sight, 11–15', 'sound, first block', 'sound, 11–15'];
  return [
    curves('sight'),
    curves('sound'),
    {
      title: 'The value system before and after conditioning',
      caption: "S's peak rate in meeting a good block.",
      ...groupsPlot(
        groups,
        { label: 'rate of S', min: 0, max: 1 },
        { 'at the cue': peaks('cue'), 'at the taste': peaks('taste') },
      ),
    },
    ...data.example('sight', 'The path', "One subject's path while it learns by sight"),
  ];
}
