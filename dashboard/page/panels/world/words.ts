/** The arena in words, for those who cannot see its picture. */
import { bearingRad, distanceM, type FloorPlan, type Point, type Pose } from '../../../../simulator/world.js';
import type { Legend } from '../../../wire.js';

const MOST_TOLD = 4;

export function arenaInWords({ room, landmarks, tones }: FloorPlan, legend: Legend | null, pose: Pose | null): string {
  const size = `The arena from above, ${Number((2 * room.halfLengthM).toFixed(1))} by ${Number((2 * room.halfWidthM).toFixed(1))} m.`;
  if (!pose) return size;
  const where = (place: Point): string => {
    const angleRad = bearingRad(pose, place);
    const side =
      Math.abs(angleRad) < 0.5
        ? 'ahead'
        : Math.abs(angleRad) > 2.3
          ? 'behind'
          : angleRad > 0
            ? 'to the left'
            : 'to the right';
    return `${distanceM(pose, place).toFixed(1)} m ${side}`;
  };
  const nearest = landmarks
    .flatMap((landmark, i) =>
      landmark.fill === 'outline' && !landmark.round ? [] : { ...landmark, name: legend?.names[i] ?? 'thing' },
    )
    .sort((a, b) => distanceM(pose, a) - distanceM(pose, b))
    .slice(0, MOST_TOLD)
    .map((thing) => `${thing.name}, ${where(thing)}`);
  const told = [...tones.slice(0, MOST_TOLD).map((tone) => `a tone, ${where(tone)}`), ...nearest];
  return told.length === 0 ? size : `${size} From the robot: ${told.join('; ')}.`;
}
