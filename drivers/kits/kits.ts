import { ELEGOO_V4_DRV8835, ELEGOO_V4_TB6612 } from './elegoo-v4.js';
import type { Kit } from './kit.js';

/** Every kit, under its name in the robot file. After adding one, run `npm run reference`. */
export const KITS = {
  'elegoo-v4': ELEGOO_V4_TB6612,
  'elegoo-v4-drv8835': ELEGOO_V4_DRV8835,
} satisfies Record<string, Kit>;

export type KitName = keyof typeof KITS;

export const KIT_NAMES = Object.keys(KITS) as KitName[];
