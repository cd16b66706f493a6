import { mean } from '../../../common/numbers.js';
import type { BindingResult } from '../../../experiments/darwin-viii/scoring/outcome.js';
import {
  CORRELATED_AREAS,
  GROUPS,
  POSITIONS_DEG,
  SIZES_DEG,
} from '../../../experiments/darwin-viii/scoring/physiology.js';
import { INK, type Figure } from '../../../experiments/report/report.js';
import { paintedTile, rgbOf } from '../../../experiments/report/tiles.js';
import { SHARE } from '../../../experiments/statistics.js';
import { curvesPlot, groupsPlot } from '../../plots.js';
import type { StudyData } from '../../study.js';
import { firingFigure, PAPER_CONDITIONS, trackingFigures } from './tracking.js';

const CONDITIONS = Object.keys(PAPER_CONDITIONS);
const ROLES = ['target', 'distracter'] as const;

export function darwinViiiFigures(data: StudyData): Figure[] {
  return [
    ...data.example('three units', 'Phase', 'Figure 6: three units with reentry'),
    ...data.example('three units lesioned', 'Phase', 'Figure 6: three units without reentry'),
    ...data.example('three units', 'Odds', 'Figure 6D: the odds of each phase, with reentry'),
    ...data.example('three units lesioned', 'Odds', 'Figure 6E: the odds of each phase, without reentry'),
    ...trackingFigures(data, CONDITIONS).map((figure) => ({
      ...figure,
      title: `Figure 7: ${figure.title.toLowerCase()}`,
    })),
    firingFigure(data, CONDITIONS),
    ...data.example('intact', 'The brain', 'Figure 8: one brain in one cycle'),
    ...data.example('intact', 'Phase', 'Figure 9: phase over time, intact'),
    ...data.example('lesion in test', 'Phase', 'Figure 9: the same subject, lesioned'),
    circuits(data),
    correlations(data),
    invariance(data, 'position', POSITIONS_DEG, 'byPositionDeg'),
    invariance(data, 'size', SIZES_DEG, 'bySizeDeg'),
    ...data.example('intact', 'The value', 'Figure 12: the value system of one subject'),
    ...data.example('intact', 'Training: phases in the first', 'Figure 12: its phases early in training'),
    ...data.example('intact', 'Training: phases in the last', 'Figure 12: its phases late in training'),
  ];
}

function circuits(data: StudyData): Figure {
  const shares = ROLES.map(
    (role) =>
      [
        role,
        GROUPS.map((group) => data.values<BindingResult>('intact', (result) => result.circuits[group].share[role])),
      ] as const,
  );
  return {
    title: 'Table 3: the circuits of target and distracter',
    caption: "With both shapes in view: the units that fire within 45° of the phase of each shape's colour in V2.",
    ...groupsPlot(GROUPS, { label: 'share of units', min: 0, range: SHARE }, Object.fromEntries(shares)),
  };
}

function correlations(data: StudyData): Figure {
  const side = CORRELATED_AREAS.length;
  const tiles = CONDITIONS.slice(0, 3).map((condition) =>
    paintedTile(condition, side, side, (column, row) => {
      const rhos = data.values<BindingResult>(
        condition,
        (result) => result.phaseCorrelation.unsigned.pairs[row][column],
      );
      if (rhos.length === 0) return rgbOf('#e9ecef');
      return rgbOf(INK.blue).map((level) => 255 + (level - 255) * mean(rhos));
    }),
  );
  return {
    kind: 'tiles',
    title: 'Figure 10: phase correlations between areas',
    caption: `The size of Spearman's ρ over all subjects, from white at 0 to blue at 1. Grey: too few cycles with both firing. From the top left: ${CORRELATED_AREAS.join(', ')}.`,
    large: true,
    tiles,
  };
}

function invariance(
  data: StudyData,
  what: string,
  degrees: readonly number[],
  key: 'byPositionDeg' | 'bySizeDeg',
): Figure {
  const target = degrees.map((_, at) => data.values<BindingResult>('intact', (result) => result.value[key][at][1]));
  const alone = data.values<BindingResult>('intact', (result) => result.value.alone.distracter);
  return {
    title: `Figure 11: the value system and the target's ${what}`,
    caption:
      "S's activity in phase with the target. Its response to a distracter alone, anywhere, is there to compare.",
    ...curvesPlot(
      { label: `${what} in degrees`, min: degrees[0] - 5, max: Math.max(...degrees) + 5 },
      degrees,
      { label: 'activity of S', min: 0, range: SHARE },
      { target, 'distracter alone': degrees.map(() => alone) },
    ),
  };
}
