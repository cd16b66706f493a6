import { bcm } from '../bcm';
import { floatAt, indexAt, setFloat, VECTOR_BYTES } from '../lanes';
import { BINS } from './units';

/** table[p] = BCM(agreement[p]), where agreement is Δp: 1 in phase, 0 in opposite phase. */
export function tabulateBcm(agreement: usize, table: usize, theta1: f32, theta2: f32, k1: f32, k2: f32): void {
  for (let at: usize = 0; at < usize(BINS) << 2; at += VECTOR_BYTES)
    v128.store(table + at, bcm(v128.load(agreement + at), theta1, theta2, k1, k2));
}

/**
 * Δc_ij = η s_i s_j byPair[p_i − p_j] byValue[p_i] (Seth et al. 2004, equations 9 and 11). Weights stay within the bounds.
 * Two negative factors must not potentiate, so then the second counts by its size. The paper takes 1 for it, but a
 * positive one is at most about 0.1, so depression would outweigh learning.
 */
export function learnByPhase(
  sourceUnits: usize,
  sourceRates: usize,
  sourcePhases: usize,
  targetRates: usize,
  targetPhases: usize,
  starts: usize,
  targets: usize,
  weights: usize,
  byPair: usize,
  byValue: usize,
  eta: usize,
  floor: f32,
  ceiling: f32,
): void {
  const learningRate = load<f32>(eta);
  for (let source: usize = 0; source < sourceUnits; source++) {
    const step = learningRate * floatAt(sourceRates, source);
    if (step === 0) continue;
    const sourcePhase: usize = load<u8>(sourcePhases + source);
    const end = indexAt(starts, source + 1);
    for (let synapse = indexAt(starts, source); synapse < end; synapse++) {
      const target: usize = load<u16>(targets + (synapse << 1));
      const rate = floatAt(targetRates, target);
      if (rate === 0) continue;
      const phase: usize = load<u8>(targetPhases + target);
      const pair = floatAt(byPair, (phase - sourcePhase) & (BINS - 1));
      const value = floatAt(byValue, phase);
      const change = step * rate * pair * (pair < 0 ? abs(value) : value);
      const weight = floatAt(weights, synapse) + change;
      setFloat(weights, synapse, weight > floor ? (weight < ceiling ? weight : ceiling) : floor);
    }
  }
}
