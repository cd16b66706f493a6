import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readBrain } from '../../recording/brain-file.js';
import { describeEvent } from '../../service/events.js';
import { Service } from '../../service/service.js';
import { simulatedBodyProvider } from '../../service/body-provider.js';
import { CATALOG } from '../../experiments/catalog.js';
import { scratch } from '../support/cli.js';
import { until } from '../support/programs.js';

let service: Service;
let folder: string;
let events: string[];

function serve(out: string) {
  folder = out;
  events = [];
  service = new Service(simulatedBodyProvider(folder), CATALOG, folder);
  service.events$.subscribe((event) => events.push(describeEvent(event)));
}
beforeEach(() => serve(scratch()));
afterEach(() => service.close());

const kinds = () => events.map((event) => event.split(' ')[0]);

test('a run starts, pauses, goes on and stops, and is saved by the time the stop is answered', async () => {
  const runs: unknown[] = [];
  service.run$.subscribe((run) => runs.push(run?.plan.seed));
  const out = await service.start('Binding', ['--SEED', '7', '--target', 'Green-Square']);
  expect(service.status()).toMatchObject({ state: 'running', experiment: 'binding' });
  await expect(service.start('binding')).rejects.toThrow('The robot is running. Stop it first.');
  await until(() => service.status().cycle! > 1);

  const paused = service.pause();
  expect(service.status().state).toBe('paused');
  await paused;
  await service.resume();
  await service.stop();

  expect((await readBrain(join(out, 'brain.bin'))).run).toMatchObject({ seed: 7, options: { target: 'green-square' } });
  expect(existsSync(join(out, 'report.html'))).toBe(true);
  expect(service.status()).toMatchObject({ state: 'idle', experiment: null, cycle: null });
  expect(kinds()).toEqual(['running', 'paused', 'running', 'idle', 'finished']);
  expect(runs).toEqual([undefined, 7, undefined]);
});

test('a stop that comes while a start is being prepared ends that run as it begins', async () => {
  const [out] = await Promise.all([service.start('binding'), service.stop()]);
  expect((await readBrain(join(out, 'brain.bin'))).run.cycles).toBeLessThan(2);
});

test('a network that runs alone finishes by itself, and the next run gets a folder of its own', async () => {
  for (const count of [1, 2]) {
    await service.start('three-units', ['--cycles', '20']);
    await until(() => kinds().filter((kind) => kind === 'finished').length === count);
  }
  expect(readdirSync(folder)).toHaveLength(2);
  expect(events.at(-1)).toContain('"cycles":20,"completed":true');
});

test('it takes no path, as a name or as an option', async () => {
  await expect(service.start('./binding.yaml')).rejects.toThrow(/no experiment .* Choose from binding/);
  for (const flag of ['--out', '--brain', '--resume', '--robot', '--image']) {
    for (const { name } of CATALOG) await expect(service.start(name, [flag, folder])).rejects.toThrow('unknown option');
  }
  expect(service.list().flatMap(({ options }) => Object.values(options).map(({ kind }) => kind))).not.toContain('path');
  expect([events, readdirSync(folder)]).toEqual([[], []]);
});

test('an idle service has nothing to pause or resume, and a closed one starts nothing', async () => {
  await expect(service.pause()).rejects.toThrow('Nothing is running.');
  await expect(service.resume()).rejects.toThrow('Nothing is paused.');
  await service.close();
  await expect(service.start('binding')).rejects.toThrow('shutting down');
});

test('a folder that cannot be written refuses the start, and the service goes on', async () => {
  const file = join(scratch(), 'runs');
  writeFileSync(file, '');
  serve(file);
  await expect(service.start('binding')).rejects.toThrow('Cannot write to the folder');
  expect(service.status().state).toBe('idle');
});

test('calibrating gives its instructions as pauses, and saves', async () => {
  await service.calibrate(['floor']);
  await until(() => kinds().includes('calibrated'));
  expect(events).toContainEqual(expect.stringMatching(/^paused \w/));
  expect(events.at(-1)).toBe('calibrated {"completed":true,"saved":true,"refused":[]}');
  expect(readdirSync(folder)).toEqual(['flaws-1.calibration.json']);
});
