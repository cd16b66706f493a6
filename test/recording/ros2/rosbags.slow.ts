/** Python's rosbags decodes every message of each bag by its own copy of the standard types. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../../common/numbers.js';
import type { Entry, Topic, Topics } from '../../../recording/journal.js';
import { reentryJson, scratch } from '../../support/cli.js';
import { describeWithPython, PYTHON } from '../../support/python.js';
import { fileOf, read, record, rewrite } from '../support.js';

type Message = ReturnType<typeof JSON.parse>;
interface Bag {
  startMs: number;
  count: number;
  topics: Record<string, { type: string; count: number; latched: boolean; timesMs: number[]; messages: Message[] }>;
}

const fixture = (name: string) => join(__dirname, '../../fixtures', name);

/** read-bag.py gives this in place of a long array. */
const digest = (...parts: (Uint8Array | Float32Array)[]) =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');

/** Exports a recording, and checks what must hold of every bag. */
async function bagOf(path: string, ...flags: string[]) {
  const { folder, complete } = await reentryJson('export', path, '--ros2', '--out', join(scratch(), 'bag'), ...flags);
  const printed = execFileSync(PYTHON, [join(__dirname, 'read-bag.py'), folder], { encoding: 'utf8', maxBuffer: 1e9 });
  const { startMs, count, topics } = JSON.parse(printed) as Bag;
  const { opening, entries } = await read(path);
  const recorded = <T extends Topic>(topic: T) =>
    entries.filter((entry) => entry.topic === topic).map(({ data }) => data as Topics[T]);
  const messages = (name: string) => topics[name.startsWith('/') ? name : `/reentry/${name}`]?.messages ?? [];
  const values = (name: string): unknown[] => messages(name).map(({ data }) => data);

  expect(startMs).toBe(Date.parse(opening!.manifest.startedAt));
  expect(sum(Object.values(topics).map((topic) => topic.messages.length))).toBe(count);
  for (const [name, topic] of Object.entries(topics)) {
    expect(name).toMatch(/^(\/[a-z]\w*)+$/i);
    expect(topic.messages).toHaveLength(topic.count);
  }
  expect(JSON.parse(messages('manifest')[0].data)).toEqual(JSON.parse(JSON.stringify(opening!.manifest)));
  expect(values('camera/image_raw')).toEqual(recorded('camera').map(({ rgb }) => digest(rgb)));
  expect(values('sound/samples')).toEqual(recorded('sound').map(({ left, right }) => digest(left, right)));
  expect(values('drives/turn')).toEqual(recorded('intent').map(({ turn }) => turn));
  expect(messages('cmd_vel')).toHaveLength(recorded('commands').length);
  expect(values('cycle')).toHaveLength(recorded('cycle').length);
  return { topics, entries, complete, recorded, messages, values };
}

/** The way that the twists ask for, and that which the simulated body made. */
function travel({ topics, recorded }: Awaited<ReturnType<typeof bagOf>>) {
  const { timesMs, messages } = topics['/reentry/cmd_vel'];
  const poses = recorded('pose');
  const steps = poses.slice(1).map((to, i) => ({ to, from: poses[i] }));
  return {
    askedM: sum(timesMs.slice(1).map((endMs, i) => (messages[i].twist.linear.x * (endMs - timesMs[i])) / 1000)),
    madeM: sum(steps.map(({ to, from }) => Math.hypot(to.xM - from.xM, to.yM - from.yM))),
  };
}

describeWithPython('rosbags')('rosbags', () => {
  test('reads a simulated run, with areas that a replay computed', async () => {
    // Only in the ideal room is an uncalibrated body as fast as its calibration says.
    const path = await record('binding', '--room', 'ideal', '--cycles', '60', '--record-areas', 'V4');
    const bag = await bagOf(path, '--areas', 'V4');
    const { topics, entries, recorded, messages, values } = bag;

    const camera = topics['/reentry/camera/image_raw'];
    expect(camera.timesMs).toEqual(entries.filter(({ topic }) => topic === 'camera').map(({ timeMs }) => timeMs));
    expect(camera.messages[0]).toMatchObject({ width: 80, height: 60, step: 240, encoding: 'rgb8' });
    const red = recorded('areas').filter(({ name }) => name === 'V4-red');
    expect(values('areas/V4_red/rates')).toEqual(red.map(({ rates }) => digest(rates)));
    expect(values('areas/V4_red/phases')).toEqual(red.map(({ phases }) => digest(phases!)));
    expect(values('volts/ring')).toEqual(recorded('reading').map((r) => r.ringVolts.map((v) => Math.fround(v!))));

    const { xM, yM, yawRad } = recorded('pose').at(-1)!;
    const { header, pose } = messages('pose').at(-1);
    expect(pose.position).toEqual({ x: xM, y: yM, z: 0 });
    expect(2 * Math.atan2(pose.orientation.z, pose.orientation.w)).toBeCloseTo(yawRad, 9);
    expect(messages('/tf').at(-1).transforms).toEqual([
      { header, child_frame_id: 'base_link', transform: { translation: pose.position, rotation: pose.orientation } },
    ]);
    const shapes = messages('arena')[0].markers.filter(({ ns }: Message) => ns === 'landmarks');
    expect(shapes.map((shape: Message) => shape.pose.position.x)).toEqual(
      recorded('arena')[0].landmarks.map((landmark) => landmark.xM),
    );
    expect([topics['/tf_static'].latched, topics['/tf'].latched]).toEqual([true, false]);

    const { askedM, madeM } = travel(bag);
    expect(madeM).toBeGreaterThan(0.2);
    expect(Math.abs(askedM / madeM - 1)).toBeLessThan(0.05);
  });

  test("reads a kit's run, whose twists add up to its way", async () => {
    const bag = await bagOf(await record('binding', '--arena', 'small', '--cycles', '60', '--seed', '3'));
    const echoes = bag.recorded('reading').map(({ sonar }) => (sonar === 'no echo' ? 'inf' : Math.fround(+sonar!)));
    expect(bag.messages('sonar').map(({ range }) => range)).toEqual(echoes);
    expect(bag.topics).not.toHaveProperty(['/reentry/volts/ring']);
    const { askedM, madeM } = travel(bag);
    expect(madeM).toBeGreaterThan(0.1);
    expect(Math.abs(askedM / madeM - 1)).toBeLessThan(0.25);
  });

  test('reads the recordings of earlier releases, and a network that has no body', async () => {
    const bag = await bagOf(fixture('conditioning-v1.mcap'));
    const { gripper, pan, tilt } = bag.recorded('commands').at(-1)!.servosRad;
    expect(bag.messages('servos').at(-1)).toMatchObject({ position: [gripper, pan, tilt] });
    expect(JSON.parse(bag.messages('result')[0].data)).toEqual(bag.recorded('result')[0]);
    for (const name of ['recording-v1.mcap', 'recording-v2.mcap', 'invariance-v1.mcap']) await bagOf(fixture(name));
    const alone = await bagOf(await record('segmentation', '--cycles', '20'));
    expect(Object.keys(alone.topics)).not.toContain('/tf_static');
  });

  test('reads distances, any text and any name, and a recording that is cut short', async () => {
    const text = 'The “gripper” turned 90° 🤖.';
    const path = await rewrite(fixture('recording-v1.mcap'), (entry): Entry => {
      if (entry.topic === 'status') return { ...entry, topic: 'events', data: { level: 'error', text } };
      if (entry.topic === 'intent') return { ...entry, data: { ...entry.data, '2 é': 1, 'a-b': 2, a_b: 3 } };
      if (entry.topic !== 'reading') return entry;
      return { ...entry, data: { ...entry.data, sonar: 'stuck', rangesM: [0.5, null, 10, 1, 1, 1, 1, 2] } };
    });
    const whole = readFileSync(path);
    const { complete, messages, values } = await bagOf(fileOf(whole.subarray(0, 0.7 * whole.length)));
    expect(complete).toBe(false);
    expect(messages('/rosout')[0]).toMatchObject({ level: 40, name: 'reentry', msg: text });
    expect(['x2_', 'a_b', 'a_b_2'].map((name) => values(`drives/${name}`)[0])).toEqual([1, 2, 3]);
    expect(messages('sonar')[0].range).toBe('nan');
    expect(messages('scan')[0]).toMatchObject({
      angle_increment: Math.fround(Math.PI / 4),
      ranges: [0.5, 'nan', 'inf', 1, 1, 1, 1, 2],
    });
  });
});
