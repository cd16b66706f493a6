import { areaNamed, PHASE_BINS, sizeOf, type Picture } from '../../brain/brain.js';
import { PAPER_ANATOMY, subAreas } from '../../brain/darwin-viii/anatomy.js';
import { DARWIN_VIII } from '../../brain/darwin-viii/darwin-viii.js';
import { EYE_COLUMNS } from '../../brain/senses/eye.js';
import { pixelsUnder } from '../../brain/senses/pixels.js';
import { areaTile } from '../report/tiles.js';
import type { View } from './view.js';

const SETTLING_CYCLES = 30;
const RECORDED_CYCLES = 200;
/** A unit counts if it fires in this share of the cycles. */
const LEAST_ACTIVE = 0.5;

/** An untrained Darwin VIII, standing still. Two units of V2 agree by the mean cosine of their difference in phase. */
export function darwinView(picture: Picture, seed: number): View {
  const brain = DARWIN_VIII.build(PAPER_ANATOMY, seed);
  const areas = subAreas('V2').map((name) => areaNamed(brain.areas, name));
  const units = areas.flatMap((area) =>
    Array.from(area.rates, (_, index) => ({
      area,
      index,
      firings: 0,
      course: new Float32Array(2 * RECORDED_CYCLES),
    })),
  );
  let recorded = -SETTLING_CYCLES;
  return {
    size: sizeOf(brain),
    snapshot: () => ({ areas: brain.areas, links: brain.tracts }),
    cycles: SETTLING_CYCLES + RECORDED_CYCLES,
    step() {
      brain.step({ picture, touch: {} }, { plastic: false, lesioned: false });
      for (const unit of recorded < 0 ? [] : units) {
        const { rates, phases } = unit.area;
        if (!phases || rates[unit.index] === 0) continue;
        const phaseRad = (2 * Math.PI * phases[unit.index]) / PHASE_BINS;
        unit.course.set([Math.cos(phaseRad), Math.sin(phaseRad)], 2 * recorded);
        unit.firings++;
      }
      recorded++;
    },
    witnesses: () =>
      units
        .filter(({ firings }) => recorded === RECORDED_CYCLES && firings >= LEAST_ACTIVE * RECORDED_CYCLES)
        .map(({ area, index, firings, course }) => ({
          pixels: pixelsUnder(index, EYE_COLUMNS / area.columns),
          course: course.map((value) => value / Math.sqrt(firings)),
        })),
    details: () => ({
      result: {},
      figures: [
        {
          kind: 'tiles',
          title: 'V2 in the last cycle',
          caption: 'Hue is phase and brightness is rate.',
          tiles: areas.map(areaTile),
        },
      ],
    }),
  };
}
