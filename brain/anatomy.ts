import type { Port } from './description/description.js';
import type { PhaseAnatomy } from './engine/phase-anatomy.js';
import type { RateAnatomy } from './engine/rate-anatomy.js';

/** The tables of either engine. `ports` are the ties to the body that a user's description has added, by area. */
export type Anatomy = (PhaseAnatomy | RateAnatomy) & { readonly ports?: Readonly<Record<string, Port>> };

/** Naming no senses, it gets those with fixed thresholds. */
export function withFixedSenses(anatomy: Anatomy): Anatomy {
  return Object.fromEntries(Object.entries(anatomy).filter(([key]) => key !== 'senses')) as unknown as Anatomy;
}
