/** Whether a brain hears, read off its own areas. Its ears find tones that are too faint or too brief for a level meter. */
import type { Anatomy } from '../brain/anatomy.js';
import type { Area, Conditions } from '../brain/brain.js';
import type { Heard } from './wire.js';

const SIDES = ['left', 'right'] as const;
const BUILT_IN_EARS: Partial<Record<string, Record<'left' | 'right', string>>> = {
  'darwin-viii': { left: 'Mic-left', right: 'Mic-right' },
  'darwin-vii': { left: 'LCoch', right: 'RCoch' },
};
/** Without input, the slowest of those areas keeps less than this share of its rate from one cycle to the next. */
const FADING = 0.9;
/** A lower rate is the hiss of a microphone. */
const FAINTEST = 0.01;

export class Listening {
  /** Null for a brain without ears. */
  heard: Heard | null = null;
  private readonly ears: Area[][];
  private readonly forTone: boolean;
  private peaks = [0, 0];

  constructor(model: string, { ports = {} }: Anatomy, areas: readonly Area[]) {
    const own = BUILT_IN_EARS[model];
    const hears = (name: string, side: 'left' | 'right'): boolean =>
      own ? name === own[side] : Object.hasOwn(ports, name) && ports[name].hears === side;
    this.ears = SIDES.map((side) => areas.filter(({ name }) => hears(name, side)));
    this.forTone = own !== undefined;
  }

  /** After each cycle. */
  listen(conditions: Conditions | undefined): void {
    if (this.ears.every((areas) => areas.length === 0)) return;
    const peaks = this.ears.map((areas) => Math.max(0, ...areas.map(peakOf)));
    const [left, right] = peaks.map((peak, i) => peak >= FAINTEST && peak >= FADING * this.peaks[i]);
    const taught = typeof conditions?.rewardLeftward === 'number' && Boolean(conditions.rewarded || conditions.reward);
    const cause = !this.forTone ? 'sound' : taught ? 'reward' : 'tone';
    const lingering = peaks.some((peak) => peak >= FAINTEST);
    this.heard = { what: left || right ? cause : lingering ? 'fading' : 'nothing', left, right };
    this.peaks = peaks;
  }
}

function peakOf({ rates }: Area): number {
  let peak = 0;
  for (const rate of rates) if (rate > peak) peak = rate;
  return peak;
}
