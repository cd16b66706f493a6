/**
 * A stream of seeded random numbers: Doty-Humphrey's sfc32. It is plain data, so a saved run carries it as JSON.
 * Saved brains are rewired from their seeds, so the numbers that a seed and a name give must never change.
 */
export interface Random {
  a: number;
  b: number;
  c: number;
  counter: number;
}

const WARM_UP_DRAWS = 15;

/** Streams with different names are independent: drawing from one changes no other. */
export function randomStream(seed: number, name: string): Random {
  let nameHash = 0x811c9dc5 | 0; // FNV-1a
  for (let i = 0; i < name.length; i++) nameHash = Math.imul(nameHash ^ name.charCodeAt(i), 0x01000193);
  const random = { a: seed | 0, b: nameHash, c: (seed / 2 ** 32) | 0, counter: 1 };
  for (let i = 0; i < WARM_UP_DRAWS; i++) randomBits(random);
  return random;
}

export function randomBits(random: Random): number {
  const { a, b, c, counter } = random;
  const bits = (a + b + counter) | 0;
  random.a = b ^ (b >>> 9);
  random.b = (c + (c << 3)) | 0;
  random.c = (((c << 21) | (c >>> 11)) + bits) | 0;
  random.counter = (counter + 1) | 0;
  return bits >>> 0;
}

/** From 0 up to, but not including, 1. */
export function uniform(random: Random): number {
  return randomBits(random) / 2 ** 32;
}

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * uniform(random);
}

/**
 * Makes `count` draws of `uniform(random) < chance`. Lists in `hits`, which is that long, the numbers of those that held, and returns how many did.
 * Wiring makes millions, so the stream's state stays in registers here.
 */
export function drawHits(random: Random, count: number, chance: number, hits: Uint32Array): number {
  let a = random.a | 0;
  let b = random.b | 0;
  let c = random.c | 0;
  let counter = random.counter | 0;
  const highest = (Math.ceil(Math.min(1, chance) * 2 ** 32) - 1) >>> 0;
  let found = 0;
  for (let draw = 0; draw < count; draw++) {
    const bits = (((a + b) | 0) + counter) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + bits) | 0;
    counter = (counter + 1) | 0;
    hits[found] = draw; // with no branch, which the processor could not foresee
    found = (found + +(bits >>> 0 <= highest)) | 0;
  }
  random.a = a;
  random.b = b;
  random.c = c;
  random.counter = counter;
  return chance > 0 ? found : 0;
}

/** A whole number from 0 to `count` − 1. */
export function below(random: Random, count: number): number {
  return Math.floor(count * uniform(random));
}

/** Nearly Gaussian, with mean 0 and deviation 1. A sum of uniforms needs no logarithm, so all processors agree on it. */
export function normal(random: Random): number {
  return (uniform(random) + uniform(random) + uniform(random) + uniform(random) - 2) * Math.sqrt(3);
}

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  const order = [...items];
  for (let i = order.length - 1; i > 0; i--) {
    const j = below(random, i + 1);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}
