/** A scene's result depends on where it lies on the map, so it is also scored at every placement. */
import { mean, share } from '../../common/numbers.js';
import { decimal, INK, type Axis, type Figure, type Finding, type Series } from '../report/report.js';
import type { Split } from './pairs.js';
import type { Shift } from './scenes.js';

/** Each placement is scored over fewer steps than the scene itself. */
export const PLACEMENT_STEPS = 800;
const LEAST_WITHIN = 0.15;
const SPLIT_BELOW = 0.05;
const MERGED_ABOVE = 0.1;

export type Placement = Shift & Split;

export interface PlacementSummary {
  readonly count: number;
  readonly within: number;
  readonly between: number;
  /** Shares of the placements. */
  readonly split: number | null;
  readonly merged: number | null;
}

export const isSplit = ({ within, between }: Split): boolean =>
  (within ?? 0) > LEAST_WITHIN && (between ?? 0) < SPLIT_BELOW;
export const isMerged = ({ between }: Split): boolean => (between ?? 0) > MERGED_ABOVE;

export function summarise(placements: readonly Placement[]): PlacementSummary {
  return {
    count: placements.length,
    within: mean(placements.map(({ within }) => within ?? 0)),
    between: mean(placements.map(({ between }) => between ?? 0)),
    split: share(placements.filter(isSplit).length, placements.length),
    merged: share(placements.filter(isMerged).length, placements.length),
  };
}

export function placementFindings(placements: readonly Placement[]): Finding[] {
  const { count, within, between } = summarise(placements);
  const note = `the same stripes, shown to other units; over all: within ${decimal(within)}, between ${decimal(between)}`;
  return [
    { label: 'Placements that split', value: `${placements.filter(isSplit).length} of ${count}`, note },
    { label: 'Placements that merge', value: `${placements.filter(isMerged).length} of ${count}` },
  ];
}

export function placementFigure(placements: readonly Placement[]): Figure {
  const dots = (name: string, colour: string, chosen: (placement: Placement) => boolean): Series => ({
    name,
    colour,
    mark: 'dots',
    points: placements.filter(chosen).map(({ shiftX, shiftY }) => [shiftX, shiftY]),
  });
  const axis = (label: string, shifts: number[]): Axis => ({
    label,
    min: Math.min(...shifts) - 1,
    max: Math.max(...shifts) + 1,
  });
  return {
    kind: 'plot',
    title: 'Placements',
    caption:
      `The same scene, moved over the map. It is split if within is above ${LEAST_WITHIN} and between below ` +
      `${SPLIT_BELOW}, and merged if between is above ${MERGED_ABOVE}.`,
    x: axis(
      'shift along space',
      placements.map(({ shiftX }) => shiftX),
    ),
    y: axis(
      'shift along the feature',
      placements.map(({ shiftY }) => shiftY),
    ),
    series: [
      dots('split', INK.blue, isSplit),
      dots('merged', INK.orange, isMerged),
      dots('neither', INK.grey, (placement) => !isSplit(placement) && !isMerged(placement)),
    ],
  };
}
