/** Finds the pitches of Darwin VII's beepers, whether they sound together or in turn. */
import type { StereoSound } from '../../brain/brain.js';
import { BAND_HZ } from '../../brain/darwin-vii/cochlea.js';
import { Spectra } from '../../brain/senses/hearing/spectra.js';
import { median } from '../../common/numbers.js';

/** The gap that is left when 3.3 and 3.9 kHz are each 3% off toward the other. */
export const LEAST_GAP_HZ = 380;
/** A beeper is a line that stands this far over the band's middle power, has this share of the sound, and lasts. */
const LINE = { prominence: 100, share: 0.02, windows: 3 };
/** One beeper's pitch wanders by less than this. */
const SAME_HZ = 40;

export class Beepers {
  private readonly spectra = new Spectra();
  private readonly lines: { readonly pitchHz: number; windows: number }[] = [];

  add(sound: StereoSound): void {
    if (!this.spectra.take(sound)) return;
    const { powers, binsPerHz, overHum } = this.spectra;
    const [first, end] = [BAND_HZ.low, BAND_HZ.high].map((edgeHz) =>
      Math.min(powers.length - 1, Math.round(edgeHz * binsPerHz)),
    );
    const least = Math.max(LINE.prominence * median(powers.subarray(first, end)), LINE.share * overHum);
    for (let bin = first; bin < end; bin++) {
      const [below, peak, above] = powers.subarray(bin - 1, bin + 2);
      if (!(peak > least && peak > below && peak >= above)) continue;
      const pitchHz = (bin + (above - below) / (below + peak + above)) / binsPerHz;
      const line = this.lines.find((known) => Math.abs(known.pitchHz - pitchHz) < SAME_HZ);
      if (line) line.windows++;
      else this.lines.push({ pitchHz, windows: 1 });
    }
  }

  /** To the nearest 10 Hz, lowest first. */
  pitchesHz(): number[] {
    const lasting = this.lines.filter(({ windows }) => windows >= LINE.windows);
    return lasting.map(({ pitchHz }) => 10 * Math.round(pitchHz / 10)).sort((a, b) => a - b);
  }
}

/** Several beepers may be of one kind, so they are too close only if no gap parts them into two. */
export function beeperAdvice(pitchesHz: readonly number[]): string | undefined {
  if (pitchesHz.length < 2 || pitchesHz.some((pitchHz, i) => i > 0 && pitchHz - pitchesHz[i - 1] >= LEAST_GAP_HZ))
    return undefined;
  return `The beepers at ${pitchesHz.join(' and ')} Hz are too close in pitch for Darwin VII to tell apart. Tune one kind to 3.3 kHz, and the other to 3.9 kHz.`;
}
