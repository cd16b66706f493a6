import type { StereoSound } from '../../brain.js';
import { Bands } from './bands.js';
import type { Cues, Detector } from './cues.js';
import { PulsedTone } from './pulsed-tone.js';
import { Side } from './side.js';
import { SteadyTone } from './steady-tone.js';

/**
 * Finds a tone near one pitch, steady or pulsed, at any level, and tells its side. It takes any sample rate from 8 kHz up.
 * Among standing waves, a steady tone's side comes out right only on average, as the robot moves.
 */
export class BinauralEar {
  /** Live views of all that it remembers from one cycle to the next. */
  readonly state: Readonly<Record<string, Float64Array>>;
  /** The kind of tone that it hears, if any. */
  tone: 'steady' | 'pulsed' | null = null;
  /** From −1, right, to 1, left. It is 0 for a tone straight ahead, and for no tone. */
  leftward = 0;
  /** This cycle's own measures of that tone. A tone is still heard through a few cycles that give none. */
  cues: Cues | undefined;
  private readonly bands: Bands;
  private readonly steady: Detector;
  private readonly pulsed: Detector;
  private readonly side = new Side();

  constructor(pitchHz: number) {
    this.bands = new Bands(pitchHz);
    this.steady = new SteadyTone(this.bands);
    this.pulsed = new PulsedTone(this.bands);
    this.state = { steadyTone: this.steady.memory, pulsedTone: this.pulsed.memory, toneSide: this.side.memory };
  }

  /** Takes one cycle's newest sound. It need not follow on from the last. */
  hear(sound: StereoSound | undefined): void {
    const { bands, steady, pulsed, side } = this;
    const sounding = sound !== undefined && bands.take(sound);
    const line = sounding && steady.listen();
    const pulse = sounding && pulsed.listen();
    if (!line) steady.miss();
    if (!pulse) pulsed.miss();

    this.tone = pulsed.heard ? 'pulsed' : steady.heard ? 'steady' : null;
    const byPulse = pulsed.heard || (pulse && !line && !steady.heard);
    const cues = byPulse ? (pulse ? pulsed.cues : undefined) : line ? steady.cues : undefined;
    this.cues = this.tone ? cues : undefined;
    if (cues) side.add(cues, byPulse);
    else if (!this.tone) {
      side.forgetTone();
      if (sounding) side.noteNoise(bands);
    }
    if (this.tone) side.judge(pulsed.heard);
    this.leftward = this.tone ? side.leftward : 0;
  }
}
