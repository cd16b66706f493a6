import { INKS, shapeOf, type ShapeKind } from '../../../simulator/arena/shapes.js';
import type { Sketch, Stimulus } from '../../report/report.js';
import { formSketch } from '../../report/sketches.js';
import { distracterFor, LIKENESSES, spoken } from '../shapes.js';

/** The four shapes, each named with its role. The targets come first. */
export function shapesStimulus(
  roles: Partial<Record<ShapeKind, string>>,
  otherRole: string,
  caption: string,
): Stimulus {
  const targets = Object.keys(roles) as ShapeKind[];
  const kinds = new Set([...targets, ...LIKENESSES.map((likeness) => distracterFor(targets[0], likeness))]);
  const sketches = [...kinds].map((kind): Sketch => {
    const { form, colour } = shapeOf(kind);
    return formSketch(`${spoken(kind)}: ${roles[kind] ?? otherRole}`, form, INKS[colour].css);
  });
  return { kind: 'sketches', title: 'The shapes', caption, sketches };
}
