/** The paper's network beside Figures 6 to 12 and Table 3 of Seth et al. (2004). Each test is over subjects. */
import { TARGETS } from '../../../experiments/darwin-viii/options.js';
import type { BindingResult } from '../../../experiments/darwin-viii/scoring/outcome.js';
import { GROUPS } from '../../../experiments/darwin-viii/scoring/physiology.js';
import { LIKENESSES, spoken } from '../../../experiments/darwin-viii/shapes.js';
import { differenceOf, pairedT, rankSum, WITHIN_ONE } from '../../../experiments/statistics.js';
import { above, below, claim, greater, matches, type Claim, type Effect } from '../../claims.js';
import { invarianceClaims } from './invariance.js';
import { darwinViiiFigures } from './figures.js';
import { gap, type Measure, type Study, type StudyData } from '../../study.js';
import {
  bindingConditions,
  CONTROLS,
  fails,
  LIKENESS_NAMES,
  onTarget,
  PAPER_CONDITIONS,
  SUBJECTS,
  tracking,
  trackingBeside,
  trackingOf,
} from './tracking.js';

type Score = Measure<BindingResult>;

const LESIONS = ['lesion in test', 'lesion throughout'] as const;
const CORRELATIONS = { intact: 0.36, 'lesion in test': 0.21, 'lesion throughout': 0.17 };
type Correlated = keyof typeof CORRELATIONS;
/** For the target's circuit and the distracter's. The paper finds all but the rates in S different. */
const TABLE_3 = {
  S: { share: [0.613, 0.103], rate: undefined },
  IT: { share: [0.043, 0.029], rate: [0.579, 0.467] },
  C: { share: [0.19, 0.108], rate: [0.626, 0.398] },
  V4: { share: [0.148, 0.116], rate: [0.829, 0.823] },
};

export const DARWIN_VIII_STUDY: Study = {
  title: 'Darwin VIII beside Seth et al. (2004), in the ideal room',
  subjects: SUBJECTS,
  conditions: [
    ...bindingConditions({ network: 'paper', room: 'ideal', senses: 'fixed' }, PAPER_CONDITIONS),
    { name: 'three units', experiment: 'three-units', options: {} },
    { name: 'three units lesioned', experiment: 'three-units', options: { lesion: 'both' } },
  ],
  analyse: (data) => ({
    claims: [threeUnits, behaviour, circuits, correlations, value, controls].flatMap((claims) => claims(data)),
    figures: darwinViiiFigures(data),
  }),
};

/** That a measure is positive in the intact subjects. Unless it has a `range`, it is a difference of shares or rates. */
function positive(data: StudyData, statement: Effect, score: Score, alpha?: number): Claim {
  const differences = data.values('intact', score);
  return greater({ range: WITHIN_ONE, ...statement }, differences, pairedT(differences), alpha);
}

function worseThanIntact(data: StudyData, statement: Effect, condition: string): Claim {
  const test = rankSum(data.values('intact', tracking), data.values(condition, tracking));
  return greater({ ...statement, range: WITHIN_ONE }, data.differences('intact', condition, tracking), test, 0.01);
}

function threeUnits(data: StudyData): Claim[] {
  const synchrony = (condition: string): number[] =>
    data.values<{ synchrony: number | null }>(condition, (result) => result.synchrony);
  const source = 'Fig. 6';
  return [
    above(
      { source, statement: 'Three units with reentry: synchrony over 0.7', paper: 'in phase', range: WITHIN_ONE },
      synchrony('three units'),
      0.7,
    ),
    below(
      { source, statement: 'Without it: under 0.3', paper: 'not in phase', range: WITHIN_ONE },
      synchrony('three units lesioned'),
      0.3,
    ),
  ];
}

function behaviour(data: StudyData): Claim[] {
  const source = 'Fig. 7A';
  const tracks = (statement: string, shares: number[]): Claim =>
    above({ source, statement, paper: 'over 0.80', share: true }, shares, 0.8);
  const passes = data.values('intact', tracking).map((share) => Number(share > 0.8));
  const everyone = { source, statement: 'Share of subjects that track over 0.80', paper: 'all', share: true };
  return [
    tracks('Tracks the target', data.values('intact', tracking)),
    tracks('Points right at it', data.values('intact', onTarget)),
    claim(everyone, passes, (mean) => [mean === 1, false]),
    ...TARGETS.map((target) => tracks(`Tracks the ${spoken(target)}`, trackingOf(data, target))),
    ...LIKENESSES.map((likeness) =>
      tracks(`Distracter with ${LIKENESS_NAMES[likeness]}`, trackingBeside(data, likeness)),
    ),
    ...LESIONS.map((lesion) =>
      worseThanIntact(
        data,
        { source: 'Fig. 7B', statement: `A ${lesion} lowers tracking by`, paper: 'p < 0.01' },
        lesion,
      ),
    ),
  ];
}

function circuits(data: StudyData): Claim[] {
  const binding: Score = ({ binding: { within, between } }) => gap(within, between);
  const range = differenceOf(WITHIN_ONE);
  const lost = data.differences('intact', 'lesion in test', binding);
  const rows = GROUPS.flatMap((group) =>
    (['share', 'rate'] as const).flatMap((measure) => {
      const published = TABLE_3[group][measure];
      if (!published) return [];
      const statement = `${group}: the target's circuit leads the distracter's in ${measure === 'share' ? 'share of units' : 'rate'} by`;
      const size = published[0] - published[1];
      const paper = `${size.toFixed(3)}, p < 0.001`;
      const lead: Score = ({ circuits: found }) => gap(found[group][measure].target, found[group][measure].distracter);
      return positive(data, { source: 'Table 3', statement, paper, size }, lead, 0.001);
    }),
  );
  return [
    positive(
      data,
      {
        source: 'Fig. 8',
        statement: "A shape's colour is nearer in phase to its own edges than to the other's, by",
        paper: 'two circuits',
        range,
      },
      binding,
    ),
    greater(
      { source: 'Fig. 9', statement: 'The lesion lowers that by', paper: 'circuits lost', range: differenceOf(range) },
      lost,
    ),
    ...rows,
  ];
}

function correlations(data: StudyData): Claim[] {
  const source = 'Fig. 10';
  const rho: Score = ({ phaseCorrelation }) => phaseCorrelation.unsigned.median;
  const overChance: Score = ({ phaseCorrelation: { unsigned } }) => gap(unsigned.median, unsigned.byChance);
  const higher = (condition: Correlated, other: Correlated): Claim => {
    const size = CORRELATIONS[condition] - CORRELATIONS[other];
    const statement = `|ρ|, ${condition} less ${other}`;
    const differences = data.differences(condition, other, rho);
    return greater(
      { source, statement, paper: `${size.toFixed(2)}, p < 0.0001`, size, range: WITHIN_ONE },
      differences,
      pairedT(differences),
      0.0001,
    );
  };
  return [
    ...Object.entries(CORRELATIONS).map(([condition, published]) =>
      matches(
        { source, statement: `Median |ρ| between the areas' phases, ${condition}`, share: true },
        data.values(condition, rho),
        published,
      ),
    ),
    ...LESIONS.map((lesion) => higher('intact', lesion)),
    higher('lesion in test', 'lesion throughout'),
    ...Object.keys(CORRELATIONS).map((condition) =>
      greater(
        { source: 'control', statement: `|ρ|, ${condition}, passes that of unrelated series by`, range: WITHIN_ONE },
        data.values(condition, overChance),
      ),
    ),
  ];
}

function value(data: StudyData): Claim[] {
  return [
    ...invarianceClaims(data),
    positive(
      data,
      {
        source: 'Fig. 11',
        statement: 'S answers more to the target alone than to a distracter alone, by',
        paper: 'prefers the target',
      },
      ({ value: { alone } }) => gap(alone.target, alone.distracter),
    ),
    positive(
      data,
      { source: 'Fig. 12', statement: "Over training, S's rate before the tone rises by", paper: 'shifts to the cue' },
      ({ valueBeforeTone: { first, last } }) => gap(last, first),
    ),
  ];
}

function controls(data: StudyData): Claim[] {
  const source = 'control';
  return [
    ...Object.keys(CONTROLS).map((control) => fails(data, control)),
    worseThanIntact(
      data,
      { source, statement: 'Shuffling the phases that V4 sends on, with its rates kept, lowers tracking by' },
      'phases shuffled',
    ),
  ];
}
