import type { Port } from './description/description.js';
import type { PhaseAnatomy } from './engine/phase-anatomy.js';
import type { RateAnatomy } from './engine/rate-anatomy.js';

/** The tables of either engine. `ports` are the ties to the body that a user's description has added, by area. */
export type Anatomy = (PhaseAnatomy | RateAnatomy) & { readonly ports?: Readonly<Record<string, Port>> };

export function hasOpponentEye(anatomy: unknown): boolean {
  return (anatomy as Partial<PhaseAnatomy> | undefined)?.senses?.eye === 'opponent';
}
