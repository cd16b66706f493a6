/** Loops of noise at the simulator's sample rate, each with an RMS of 1. */
import { below, between, normal, uniform, type Random } from '../../common/random.js';
import type { NoiseClip } from '../scenery.js';
import { amplitudeOf, cosine, normalised, SAMPLE_RATE_HZ, sine } from './waves.js';

const LOOP = 6 * SAMPLE_RATE_HZ;
const VOICES = 3;
/** The ranges of a vowel's first four resonances. The last two lie round the tones. */
const FORMANTS_HZ = [
  [300, 800],
  [900, 2200],
  [2300, 3100],
  [3100, 3900],
];

/** Mains hum, a fan, voices and clatter, in shares that differ from room to room. */
export function roomNoise(random: Random): Float32Array {
  const mix = new Float32Array(LOOP);
  for (const make of [hum, fan, babble, clatter]) {
    const gain = amplitudeOf(between(random, -15, 0));
    const part = normalised(make(random));
    for (let i = 0; i < LOOP; i++) mix[i] += gain * part[i];
  }
  return normalised(mix);
}

/** A gear motor at 6 cm/s: the whine of its first pair of gears, with harmonics past the tones, and its brushes' hiss. */
export function motorNoise(random: Random): Float32Array {
  const samples = new Float32Array(SAMPLE_RATE_HZ);
  const meshHz = 300 + below(random, 300);
  for (let harmonic = 1; harmonic * meshHz < 5000; harmonic++)
    addSine(samples, harmonic * meshHz, between(random, 0.3, 1) / harmonic, uniform(random));
  for (let i = 0; i < samples.length; i++) samples[i] += 0.3 * normal(random);
  return normalised(samples);
}

export function hiss(random: Random): Float32Array {
  const samples = new Float32Array(2 * SAMPLE_RATE_HZ);
  for (let i = 0; i < samples.length; i++) samples[i] = normal(random);
  return samples;
}

/** Resamples through a windowed sinc, so that nothing above the new half rate folds down among the tones. */
export function recordedNoise({ sampleRateHz, samples }: NoiseClip): Float32Array {
  if (samples.length === 0) return new Float32Array(1);
  if (sampleRateHz === SAMPLE_RATE_HZ) return normalised(samples.slice());
  const ratio = sampleRateHz / SAMPLE_RATE_HZ;
  const stretch = Math.max(1, ratio);
  const reach = 6 * stretch;
  const resampled = new Float32Array(Math.max(1, Math.round(samples.length / ratio)));
  for (let i = 0; i < resampled.length; i++) {
    let sum = 0;
    for (let from = Math.ceil(i * ratio - reach); from <= i * ratio + reach; from++) {
      const away = Math.abs(from - i * ratio);
      const sinc = away < 0.05 ? 1 : (stretch * sine(away / stretch / 2)) / (Math.PI * away);
      const at = ((from % samples.length) + samples.length) % samples.length;
      sum += samples[at] * sinc * (1 + cosine(away / reach / 2));
    }
    resampled[i] = sum;
  }
  return normalised(resampled);
}

function hum(random: Random): Float32Array {
  const samples = new Float32Array(LOOP);
  const mainsHz = uniform(random) < 0.5 ? 50 : 60;
  for (const harmonic of [1, 2, 3, 5])
    addSine(samples, harmonic * mainsHz, uniform(random) / harmonic, uniform(random));
  return samples;
}

/** Rushing air, and the blades' note. */
function fan(random: Random): Float32Array {
  const samples = new Float32Array(LOOP);
  const keep = between(random, 0.5, 0.95);
  for (let i = 0, air = 0; i < LOOP; i++) samples[i] = air = keep * air + uniform(random) - 0.5;
  const bladeHz = 80 + below(random, 300);
  for (const harmonic of [1, 2]) addSine(samples, harmonic * bladeHz, 0.3 / harmonic, uniform(random));
  return samples;
}

/** Syllables: a buzz of gliding pitch, or a hiss, through a vowel's resonances. */
function babble(random: Random): Float32Array {
  const samples = new Float32Array(LOOP);
  for (let voice = 0; voice < VOICES; voice++) {
    const usualHz = between(random, 95, 240);
    for (let start = below(random, 4000); start < LOOP; start += 2400 + below(random, 5000)) {
      const source = new Float32Array(1300 + below(random, 2700));
      const [pitchHz, glide] = [usualHz * between(random, 0.85, 1.15), between(random, -0.15, 0.15)];
      const voiced = uniform(random) < 0.8;
      for (let i = 0, turns = 0; i < source.length; i++) {
        turns += (pitchHz * (1 + (glide * i) / source.length)) / SAMPLE_RATE_HZ;
        const excitation = voiced ? Math.floor(turns) : 0.1 * (uniform(random) - 0.5);
        source[i] = excitation * sine(i / source.length / 2);
        turns -= Math.floor(turns);
      }
      FORMANTS_HZ.forEach(([lowHz, highHz], n) =>
        ring(source, between(random, lowHz, highHz), 80 + 40 * n, voiced ? 1 / (1 + 2 * n) : n / 3, samples, start),
      );
    }
  }
  return samples;
}

/** Knocks, each of which rings at a few pitches, as cups and keys do. */
function clatter(random: Random): Float32Array {
  const samples = new Float32Array(LOOP);
  for (let start = below(random, 4000); start < LOOP; start += 500 + below(random, 9000)) {
    const knock = new Float32Array(2400);
    const strength = amplitudeOf(between(random, -15, 0));
    for (let i = 0; i < 64; i++) samples[(start + i) % LOOP] += knock[i] = strength * normal(random) * (1 - i / 64);
    for (let mode = 0; mode < 3; mode++)
      ring(knock, between(random, 600, 6000), between(random, 15, 200), 0.15, samples, start);
  }
  return samples;
}

/** Adds what a two-pole resonator makes of a source. */
function ring(source: Float32Array, hz: number, widthHz: number, gain: number, into: Float32Array, at: number): void {
  const radius = 1 - (Math.PI * widthHz) / SAMPLE_RATE_HZ;
  const feedback = 2 * radius * cosine(hz / SAMPLE_RATE_HZ);
  const drive = gain * sine(hz / SAMPLE_RATE_HZ);
  for (let i = 0, to = at % into.length, last = 0, before = 0; i < source.length; i++) {
    const next = drive * source[i] + feedback * last - radius * radius * before;
    into[to] += next;
    if (++to === into.length) to = 0;
    before = last;
    last = next;
  }
}

function addSine(samples: Float32Array, hz: number, amplitude: number, turns: number): void {
  for (let i = 0; i < samples.length; i++) samples[i] += amplitude * sine(turns + (hz * i) / SAMPLE_RATE_HZ);
}
