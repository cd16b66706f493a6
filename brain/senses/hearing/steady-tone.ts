import type { Call } from '../../engine/heap.js';
import type { Bands } from './bands.js';
import { Cues, FAINTEST_AMPLITUDE, PITCH_TOLERANCE, type Detector } from './cues.js';
import { compareEars, peakShift, tablesFor } from './transform.js';

const BINS = 256;
/** Where the noise beside a line is measured, in units of the window's resolution. A Hann window's line ends at 2. */
const BESIDE = { from: 2.5, to: 8 };
/**
 * What a line needs to be taken up, and then to be kept: its power over the noise beside it, its share of all the sound,
 * and the most that its pitch moves in a cycle, in units of the resolution. The share rules out the harmonics of motors
 * and voices, which are as sharp as a tone but carry little of their source's power.
 */
const TO_FIND = { prominence: 12, share: 0.04, drift: 0.4 };
const TO_KEEP = { prominence: 5, share: 0.002, drift: 0.8 };
/** A line that is this clean is heard at once, and counts twice. */
const BEYOND_DOUBT = { prominence: 150, share: 0.25 };
/** In cycles. A standing wave may silence both ears for a few. */
const EVIDENCE = { toHear: 4, most: 4 };

const [PITCH_HZ, SCORE, HEARD] = [0, 1, 2];

/** Finds a spectral line that stands over the noise beside it and keeps its pitch. */
export class SteadyTone implements Detector {
  readonly memory = new Float64Array(3);
  readonly cues = new Cues();
  private readonly window: Float32Array;
  private readonly spectrum: Float64Array;
  /** Of both ears together. A pitch's bin is found modulo BINS, since the band's moments alias it. */
  private readonly powers: Float64Array;
  private readonly transformBand: Call;
  private readonly addPowers: Call;
  private readonly line = { frequencyHz: 0.5, prominence: 0.5, share: 0.5, drift: 0.5 };
  private windowed = 0;

  constructor(private readonly bands: Bands) {
    const { heap, centre } = bands;
    this.window = heap.floats(BINS);
    this.spectrum = heap.doubles(4 * BINS);
    this.powers = heap.doubles(BINS);
    this.transformBand = heap.bind(
      'transformBand',
      centre,
      this.window,
      BINS,
      ...tablesFor(heap, BINS, true),
      this.spectrum,
    );
    this.addPowers = heap.bind('addPowers', this.spectrum, BINS, this.powers, 1);
  }

  get heard(): boolean {
    return this.memory[HEARD] === 1;
  }

  listen(): boolean {
    const { memory, line } = this;
    this.transform();
    const bin = this.findLine();
    if (bin < 0) return false;

    const follows = memory[SCORE] > 0 && line.drift <= (this.heard ? TO_KEEP : TO_FIND).drift;
    if (!follows && this.heard) return false;
    const certain = line.prominence >= BEYOND_DOUBT.prominence && line.share >= BEYOND_DOUBT.share;
    memory[SCORE] = follows ? Math.min(EVIDENCE.most, memory[SCORE] + (certain ? 2 : 1)) : 1;
    memory[PITCH_HZ] = line.frequencyHz;
    if (certain || memory[SCORE] >= EVIDENCE.toHear) memory[HEARD] = 1;
    this.cues.frequencyHz = line.frequencyHz;
    compareEars(this.spectrum, bin % BINS, this.cues);
    return true;
  }

  miss(): void {
    const { memory } = this;
    memory[SCORE] = this.heard ? memory[SCORE] - 1 : 0;
    if (memory[SCORE] === 0) memory.fill(0);
  }

  private transform(): void {
    const { window } = this;
    const { moments } = this.bands;
    if (moments !== this.windowed) {
      for (let i = 0; i < moments; i++) window[i] = (2 * Math.sin((Math.PI * (i + 0.5)) / moments) ** 2) / moments;
      this.windowed = moments;
    }
    this.transformBand(moments);
    this.addPowers();
  }

  /** The line that goes on from the last cycle's, or else the most prominent. It fills in `line`, and gives its bin or −1. */
  private findLine(): number {
    const { line } = this;
    const { pitchHz, rateHz } = this.bands;
    const last = Math.ceil((pitchHz * (1 + PITCH_TOLERANCE) * BINS) / rateHz);
    let best = -1;
    let bestProminence = 0;
    for (let bin = Math.floor((pitchHz * (1 - PITCH_TOLERANCE) * BINS) / rateHz); bin <= last; bin++) {
      if (!this.measure(bin)) continue;
      const needs = this.heard && line.drift <= TO_KEEP.drift ? TO_KEEP : TO_FIND;
      if (line.prominence < needs.prominence || line.share < needs.share) continue;
      if (line.drift <= needs.drift) return bin;
      if (line.prominence <= bestProminence) continue;
      best = bin;
      bestProminence = line.prominence;
    }
    if (best >= 0) this.measure(best);
    return best;
  }

  /** Fills in `line`, if the spectrum has a peak within the tolerance at this bin. */
  private measure(bin: number): boolean {
    const { powers, line } = this;
    const { pitchHz, rateHz, moments, power } = this.bands;
    const peak = powers[bin % BINS];
    if (peak <= powers[(bin - 1) % BINS] || peak < powers[(bin + 1) % BINS]) return false;
    if (peak < FAINTEST_AMPLITUDE * FAINTEST_AMPLITUDE) return false;
    const shift = peakShift(powers[(bin - 1) % BINS], peak, powers[(bin + 1) % BINS]);
    line.frequencyHz = ((bin + shift) * rateHz) / BINS;
    if (!(Math.abs(line.frequencyHz - pitchHz) <= PITCH_TOLERANCE * pitchHz)) return false;

    const from = Math.ceil((BESIDE.from * BINS) / moments);
    const to = Math.ceil((BESIDE.to * BINS) / moments);
    let beside = 0;
    for (let away = from; away <= to; away++) beside += powers[(bin - away) % BINS] + powers[(bin + away) % BINS];
    line.prominence = (2 * (to - from + 1) * peak) / beside;
    line.share = peak / 2 / (power[0] + power[1]);
    line.drift = (Math.abs(line.frequencyHz - this.memory[PITCH_HZ]) * moments) / rateHz;
    return true;
  }
}
