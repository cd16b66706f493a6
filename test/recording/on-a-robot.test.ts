import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from '@foxglove/rosmsg';
import { foxgloveMessageSchemas, generateRosMsgMergedSchema } from '@foxglove/schemas/internal.js';
import fc from 'fast-check';
import sharp from 'sharp';
import type { Robot } from '../../controller/robot/robot.js';
import { EmbodiedRun, simulate } from '../../controller/run/embodied-run.js';
import { CATALOG } from '../../experiments/catalog.js';
import type { EmbodiedExperiment } from '../../experiments/experiment.js';
import { predictedPng } from '../../recording/mcap/png.js';
import { UNPACKERS } from '../../recording/mcap/unpackers.js';
import { planRun } from '../../recording/plan.js';
import { roomNotice } from '../../recording/room.js';
import { performInFolder, saveEveryMs } from '../../recording/run-folder.js';
import { realBodyProvider } from '../../service/body-provider.js';
import { Service, type ServiceEvent } from '../../service/service.js';
import { startDashboard, view } from '../dashboard/support.js';
import { reentryJson, scratch } from '../support/cli.js';
import { until } from '../support/programs.js';
import { indexed, read } from './support.js';

const FIXTURES = join(__dirname, '../fixtures');

const robots: Robot[] = [];
afterAll(() => Promise.all(robots.map((robot) => robot.disconnect())));

/** The simulated body, taken for a robot whose cycles cannot wait. */
async function onRobot(words: string[], cycles?: number, lockStep?: true) {
  const { plan, experiment } = await planRun(words, { robot: 'sim', seed: 3, cycles });
  const platform = await simulate(plan, experiment as EmbodiedExperiment);
  robots.push(platform.robot);
  return EmbodiedRun.prepare(plan, experiment as EmbodiedExperiment, { ...platform, lockStep });
}

async function formatOf(path: string) {
  for await (const { metadata } of (await indexed(path)).readMetadata()) return metadata.get('format');
}

test('any decoder gets a picture back from its PNG', async () => {
  const pictures = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9 })).chain(([width, height]) => {
    const length = 3 * width * height;
    return fc.uint8Array({ minLength: length, maxLength: length }).map((rgb) => ({ width, height, rgb }));
  });
  await fc.assert(
    fc.asyncProperty(pictures, async (picture) => {
      const png = predictedPng(picture);
      expect(UNPACKERS.png(png)).toEqual(picture);
      expect([...(await sharp(png).raw().toBuffer())]).toEqual([...picture.rgb]);
    }),
    { numRuns: 40 },
  );
});

test.each([
  [false, '2', '/camera/compressed', 'CompressedImage'],
  [true, '1', '/camera', 'RawImage'],
] as const)(
  "follow with recordAll %s has format %s, and %s in Foxglove's %s",
  async (recordAll, format, topic, type) => {
    const [run, folder] = [await onRobot(['follow', '--body', 'full'], 3), scratch()];
    const given: Uint8Array[] = [];
    run.cycles$.subscribe(({ senses }) => given.push(senses.picture!.rgb.slice()));
    await performInFolder(run, folder, { afterCycle: () => undefined, warn: () => undefined }, { recordAll });
    const path = join(folder, 'run.mcap');
    const { entries } = await read(path);
    const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
    expect(entries.flatMap((entry) => (entry.topic === 'camera' ? hex(entry.data.rgb) : []))).toEqual(given.map(hex));
    expect(entries.some((entry) => entry.topic === 'sound')).toBe(recordAll);
    expect(await formatOf(path)).toBe(format);

    const { channelsById, schemasById } = await indexed(path);
    const schema = schemasById.get([...channelsById.values()].find((channel) => channel.topic === topic)!.schemaId)!;
    expect(schema.name).toBe(`foxglove_msgs/${type}`);
    const foxgloves = generateRosMsgMergedSchema(foxgloveMessageSchemas[type], { rosVersion: 1 });
    expect(parse(Buffer.from(schema.data).toString())).toEqual(parse(foxgloves));
  },
);

test('format 2 opens whole, and replays to the same bits', async () => {
  const path = join(FIXTURES, 'recording-v2.mcap');
  const pictures = (await read(path)).entries.flatMap((entry) => (entry.topic === 'camera' ? entry.data : []));
  expect(await formatOf(path)).toBe('2');
  expect(pictures.map(({ width, height }) => [width, height])).toEqual(Array(4).fill([160, 120]));
  expect(await reentryJson('replay', path)).toMatchObject({ cycles: 4, complete: true, matches: true });
});

test('format 2 gives its pictures to an export and to the dashboard', async () => {
  const path = join(FIXTURES, 'recording-v2.mcap');
  const pictures = (await read(path)).entries.flatMap((entry) => (entry.topic === 'camera' ? [entry.data.rgb] : []));
  const { folder } = await reentryJson('export', path, '--out', scratch());
  const [array, pixels] = [readFileSync(join(folder, 'camera.npy')), Buffer.concat(pictures)];
  expect(array.toString('latin1', 0, 128)).toMatch(/\(4, 120, 160, 3,?\s*\)/);
  expect(array.subarray(-pixels.length).equals(pixels)).toBe(true);

  const viewer = await view((await startDashboard(['replay', path, '--dashboard', '--speed', 'max'])).link);
  await until(() => viewer.seen.status?.reason?.includes('bit for bit') === true);
  expect(Buffer.from(viewer.seen.body!.camera!.rgb).equals(pictures[3])).toBe(true);
});

test('a robot saves a larger brain less often, but at least twice a minute', () => {
  expect([0, 300e3, 700e3, 1e9].map(saveEveryMs)).toEqual([10_000, 10_000, 20_000, 30_000]);
});

describe('the room that a run needs', () => {
  const disk = (megabytes?: number) => async () => megabytes && 1e6 * megabytes;
  let binding: EmbodiedRun;
  beforeAll(async () => (binding = await onRobot(['binding'])));

  test('is said with what the disk has', async () => {
    expect(await roomNotice(binding, '', {}, disk(25_000))).toEqual({
      level: 'info',
      text: 'The recording needs an estimated 560 MB, for about 42 minutes. The disk has 25 GB free, which is enough.',
    });
    expect((await roomNotice(binding, '', {}, disk()))?.text).toMatch(/560 MB.*does not say what is free\.$/);
  });

  test.each([
    [{}, 300, /300 MB free, which is too little, and would end it after an estimated 20 minutes\. Free some/],
    [{}, 20, /too little, and would end it at once/],
    [
      { recordLimit: 100 },
      9000,
      /enough\. Its limit of 100 MB would end it after an estimated 7 minutes\. --record-limit/,
    ],
    [{ recordAll: true, recordAreas: ['all'] }, 9000, /Its limit of 2,000 MB would end it/],
  ])('is a warning with %j and %d MB free', async (choice, free, words) => {
    const notice = await roomNotice(binding, '', choice, disk(free));
    expect(notice).toEqual({ level: 'warning', text: expect.stringMatching(words) });
  });

  test.each([
    [['conditioning'], /MB, for about \d+ minutes\./],
    [['follow'], /MB, for about 11 minutes\./],
  ])('is known for %s', async (words, expected) => {
    expect((await roomNotice(await onRobot(words), '', {}, disk(9000)))?.text).toMatch(expected);
  });

  test('is given by the minute, if only a teacher ends the run', async () => {
    const open = await onRobot(['binding']);
    Object.assign(open.protocol, { usualCycles: undefined });
    expect((await roomNotice(open, '', {}, disk(9000)))?.text).toMatch(
      /13 MB a minute.*9,000 MB free.*2,000 MB ends it/,
    );
    expect((await roomNotice(open, '', {}, disk(100)))?.level).toBe('warning');
  });

  test('goes unsaid in the simulator, without a recording, and for a set number of cycles that fit', async () => {
    const short = await onRobot(['binding'], 600);
    expect(await roomNotice(await onRobot(['binding'], undefined, true), '', {}, disk(1))).toBeUndefined();
    expect(await roomNotice(binding, '', { record: false }, disk(1))).toBeUndefined();
    expect(await roomNotice(short, '', {}, disk(100))).toBeUndefined();
    expect((await roomNotice(short, '', {}, disk(40)))?.text).toMatch(/13 MB, for about 60 seconds.*too little/);
  });

  test("is the service's first word of a run", async () => {
    const [run, folder] = [await onRobot(['binding']), scratch()];
    const { robot } = run.platform;
    const prepareRun = async () => ({ run, robot, release: async () => undefined });
    const service = new Service({ ...realBodyProvider(robot, `${folder}/c.json`), prepareRun }, CATALOG, folder);
    const events: ServiceEvent[] = [];
    service.events$.subscribe((event) => events.push(event));
    await service.start('binding');
    await service.close();
    expect(events[0]).toMatchObject({ kind: 'notice', text: expect.stringContaining('needs an estimated 560 MB') });
  });
});
