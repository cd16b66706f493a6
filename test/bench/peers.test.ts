/** Brian 2 and Numba are too large for this suite, so the benchmark checks them before it times them. */
import { join } from 'node:path';
import { writeJob } from '../../bench/speed/peers/job.js';
import {
  compileNative,
  requireAgreement,
  requireSameDrives,
  runNative,
  startPython,
  TOLERANCE,
} from '../../bench/speed/peers/run.js';
import { DEBIAN_PYTHON, isInstalled } from '../../bench/speed/programs.js';
import { disagreement, referenceRun, type Reference } from '../../bench/speed/peers/reference.js';
import type { Workload } from '../../bench/speed/workload.js';
import { paperAnatomy } from '../../brain/darwin-vii/anatomy.js';
import { gated } from '../../brain/darwin-vii/gated.js';
import { DARWIN_VII, DARWIN_VII_ENTRY } from '../../brain/darwin-vii/darwin-vii.js';
import { CONJUNCTIVE_ANATOMY, DEFAULT_ANATOMY } from '../../brain/darwin-viii/conjunctive.js';
import { DARWIN_VIII } from '../../brain/darwin-viii/darwin-viii.js';
import { scratch } from '../support/cli.js';
import { drawShapes } from '../support/media.js';
import { describeIf } from '../support/needs.js';

const SIZE = { width: 160, height: 120 };
const tone = Float32Array.from({ length: 512 }, (_, i) => 0.8 * Math.sin((2 * Math.PI * 3200 * i) / 16_000));
const sound = { sampleRateHz: 16_000, left: tone, right: tone.map((sample) => 0.7 * sample) };

/** Stripes above, and spots below. */
const block = Uint8Array.from({ length: 3 * SIZE.width * SIZE.height }, (_, byte) => {
  const [x, y] = [Math.floor(byte / 3) % SIZE.width, Math.floor(byte / 3 / SIZE.width)];
  const white = y < 60 ? (x < 80 ? x : y) % 12 < 5 : Math.hypot((x % 28) - 14, (y % 28) - 14) < 8;
  return white && Math.abs(x - 80) < 35 && Math.abs(y - 60) < 35 ? 230 : 12;
});
const shapes = drawShapes(
  [
    { colour: 'red', form: 'diamond', x: 0.3 },
    { colour: 'green', form: 'square', x: 0.75 },
  ],
  SIZE,
);

function workload(model: Workload['model'], anatomy: unknown, rgb: Uint8Array): Workload {
  const moments = Array.from({ length: 30 }, (_, cycle) => ({
    senses: {
      picture: { ...SIZE, rgb },
      sound,
      touch: { goodTaste: Number(cycle > 15), badTaste: Number(cycle > 5 && cycle < 20) },
    },
    conditions: { plastic: true, lesioned: false, visualStage: Math.floor(cycle / 10), auditoryStage: 0 },
  }));
  return { title: model.name, model, anatomy, seed: 1, moments };
}

function jobFor(reference: Reference) {
  const path = join(scratch(), 'job');
  writeJob(path, reference);
  return path;
}

function without(key: string, table: unknown): unknown {
  if (Array.isArray(table)) return table.map((row) => without(key, row));
  if (typeof table !== 'object' || table === null) return table;
  const entries = Object.entries(table).filter(([name]) => name !== key);
  return Object.fromEntries(entries.map(([name, value]) => [name, without(key, value)]));
}

const defaultEight = referenceRun(workload(DARWIN_VIII, DEFAULT_ANATOMY, shapes.rgb));
const seven = referenceRun(workload(DARWIN_VII, gated(paperAnatomy()), block));
const defaultSeven = referenceRun(workload(DARWIN_VII, DARWIN_VII_ENTRY.anatomy, block));

describeIf(isInstalled('gcc'), 'gcc')('the C peer', () => {
  let native: string;
  beforeAll(async () => (native = await compileNative(scratch())));

  test.each([
    ['the default Darwin VIII', () => defaultEight],
    ['Darwin VIII with fixed senses', () => referenceRun(workload(DARWIN_VIII, CONJUNCTIVE_ANATOMY, shapes.rgb))],
    ['the default Darwin VII', () => defaultSeven],
    ['Darwin VII with fixed senses', () => seven],
  ])('computes the activity and learning of %s to the last bit, and its drives', async (_, run) => {
    const ours = run();
    const theirs = await runNative(native, jobFor(ours), ours);
    expect(disagreement(ours, theirs)).toEqual({ activity: 0, learning: 0 });
    expect(() => requireSameDrives(ours, theirs)).not.toThrow();
  });

  test.each([
    ['pooled input', 'pooled', defaultSeven],
    ['opposed learning', 'opposed', defaultSeven],
    ['the reward rule', 'reward', defaultEight],
  ])('is refused without %s', async (_, key, ours) => {
    const workload = { ...ours.workload, anatomy: without(key, ours.workload.anatomy) };
    const theirs = await runNative(native, jobFor({ ...ours, workload }), ours);
    expect(() => requireAgreement('C', ours, theirs, 0)).toThrow('does not compute');
  });

  test('hears for itself, and is refused when its microphones are swapped', async () => {
    const swapped = { ...sound, left: sound.right, right: sound.left };
    const moments = seven.workload.moments.map((moment) => ({
      ...moment,
      senses: { ...moment.senses, sound: swapped },
    }));
    const theirs = await runNative(native, jobFor({ ...seven, workload: { ...seven.workload, moments } }), seven);
    expect(() => requireAgreement('C', seven, theirs, 0)).toThrow('does not compute');
    expect(() => requireSameDrives(seven, theirs)).toThrow('hearingLeft');
  });
});

describeIf(isInstalled('python3-scipy'), 'python3-scipy')('SciPy', () => {
  const setup = () => ({ python: DEBIAN_PYTHON, tool: 'scipy', threads: 1, cache: scratch() });

  test("computes the default Darwin VII's activity and learning", async () => {
    const theirs = await startPython(setup(), jobFor(defaultSeven), defaultSeven);
    const tookMs = await theirs.timeMs().finally(() => theirs.close());
    const { activity, learning } = disagreement(defaultSeven, theirs);
    expect(tookMs).toBeGreaterThan(0);
    expect(activity).toBeLessThan(TOLERANCE);
    expect(learning).toBeLessThan(TOLERANCE);
  });

  test('is refused when it is not given the sound', async () => {
    const deaf = new Map([...defaultSeven.given].filter(([area]) => !area.endsWith('Coch')));
    const theirs = await startPython(setup(), jobFor({ ...defaultSeven, given: deaf }), defaultSeven);
    theirs.close();
    expect(() => requireAgreement('SciPy', defaultSeven, theirs, TOLERANCE)).toThrow('does not compute');
  });

  test('says why a peer stopped', async () => {
    await expect(startPython(setup(), join(scratch(), 'absent'), defaultSeven)).rejects.toThrow('FileNotFoundError');
  });
});
