/** However a run ends, the page is left with the report that is saved. Reports come only every 50 cycles on the way. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EmbodiedRun, simulate } from '../../controller/run/embodied-run.js';
import { resolveRun } from '../../controller/run/resolve.js';
import { controlsFor } from '../../dashboard/controls/run-controls.js';
import { Dashboard } from '../../dashboard/dashboard.js';
import { Player } from '../../dashboard/player.js';
import { unpack, type Update } from '../../dashboard/wire.js';
import { listingOf } from '../../experiments/own/own-experiment.js';
import type { Report } from '../../experiments/report/report.js';
import { Lab } from '../../lab/worker/lab.js';
import { unpackBrain } from '../../recording/brain-format.js';
import { readBrain } from '../../recording/brain-file.js';
import { performInFolder } from '../../recording/run-folder.js';
import { scratch } from '../support/cli.js';
import { until } from '../support/programs.js';
import { startDashboard, view } from './support.js';

/** Its score counts its cycles, so a report that is one cycle old differs. */
const scriptText = (cycles: number) => `({
  name: 'counting',
  cycles: ${cycles},
  options: { failAt: -1 },
  brain: { engine: 'rate', areas: { A: {} } },
  act: () => ({ forwardMps: 0, turnRadPerS: 0 }),
  conditions({ cycle, options }) {
    if (cycle === options.failAt) throw new Error('broken');
  },
  observe: ({ cycle }) => ({ counted: cycle + 1 }),
  score: ({ last }) => last,
})`;
const LISTING = listingOf((0, eval)(scriptText(12)), 'In the test');

function scriptFile(cycles: number) {
  const path = join(scratch(), 'counting.cjs');
  writeFileSync(path, `module.exports = ${scriptText(cycles)};`);
  return path;
}

function watch(dashboard: Dashboard) {
  const page: Partial<Update> = {};
  const viewer = dashboard.welcome({
    send: (bytes) => Object.assign(page, unpack(bytes)),
    busy: () => false,
    close: () => undefined,
  });
  return { page, viewer };
}

function expectSaved(scores: Report | null | undefined, folder: string, standing: string) {
  const { result, answer, cycles } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  expect(result).toEqual({ counted: cycles });
  expect(scores).toMatchObject({ standing, answer, findings: [{ label: 'counted', value: String(cycles) }] });
  expect(answer).toMatch(standing === 'finished' ? /^Its scores: / : /^Stopped early, so not final: /);
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain(answer);
  return cycles;
}

type Ending = (run: EmbodiedRun, order: (order: object) => Promise<void>) => unknown;

/** `end` comes after the seventh cycle. */
async function perform(request: object, end?: Ending, { folder = scratch(), unattended = false, record = false } = {}) {
  const { plan, experiment } = await resolveRun({ listing: LISTING, ...request });
  const platform = { ...(await simulate(plan, experiment)), ...(unattended && { unattended }) };
  const run = await EmbodiedRun.prepare(plan, experiment, platform);
  const dashboard = new Dashboard();
  const { page, viewer } = watch(dashboard);
  dashboard.open(controlsFor(run));
  dashboard.follow(run, () => false);
  const order = (order) => viewer.hear(() => order);
  const watcher = { afterCycle: () => run.cycles === 7 && end?.(run, order), warn: () => undefined };
  const failure = await performInFolder(run, folder, watcher, { record }).then(() => undefined, String);
  dashboard.close();
  await platform.robot.disconnect();
  return { page, folder, failure };
}

const stop: Ending = (_, order) => order({ order: 'stop' });

test.each<[string, object, Ending | undefined, string, number]>([
  ['its end', {}, undefined, 'finished', 12],
  ['Stop', {}, stop, 'cut short', 7],
  ['a limit of cycles', { cycles: 9 }, undefined, 'cut short', 9],
  ['a pause and Stop', {}, (run, order) => order({ order: 'pause' }).then(() => stop(run, order)), 'cut short', 7],
])('after %s', async (_, request, end, standing, cycles) => {
  const { page, folder } = await perform(request, end);
  expect(expectSaved(page.scores, folder, standing)).toBe(cycles);
});

test("after the robot's button, and Stop", async () => {
  const { page, folder } = await perform({}, (run, order) => {
    run.platform.simulated!.buttonDown = true;
    run.platform.robot.status$.subscribe(({ mode }) => mode === 'paused' && queueMicrotask(() => stop(run, order)));
  });
  expectSaved(page.scores, folder, 'cut short');
});

test('after a fault', async () => {
  const fault: Ending = ({ platform: { robot } }) =>
    jest.spyOn(robot, 'troubles').mockReturnValue([{ text: 'The board has gone.', grave: true }]);
  const { page, folder, failure } = await perform({}, fault, { unattended: true });
  expect(failure).toContain('The board has gone.');
  expectSaved(page.scores, folder, 'cut short');
});

test('after an error in the script', async () => {
  const { page, folder, failure } = await perform({ options: { failAt: 5 } });
  expect(failure).toContain('broken');
  expect(expectSaved(page.scores, folder, 'cut short')).toBe(5);
});

test('after resuming, and after resuming a run that had nothing left to do', async () => {
  const { folder } = await perform({}, stop);
  for (let again = 0; again < 2; again++) {
    const saved = await readBrain(join(folder, 'brain.bin'));
    const { page } = await perform({ saved, resumeFrom: folder }, undefined, { folder });
    expect(expectSaved(page.scores, folder, 'finished')).toBe(12);
  }
});

async function playToEnd(path: string, experiment?: string) {
  const dashboard = new Dashboard();
  const { page } = watch(dashboard);
  const player = new Player(dashboard, path, { experiment });
  dashboard.open(player);
  player.seek(2);
  await until(() => player.status().state === 'waiting');
  dashboard.close();
  expect(player.status().reason).toContain('bit for bit');
  return page.scores;
}

test('at the end of a replay of a run that was stopped', async () => {
  const { folder } = await perform({}, stop, { record: true });
  expectSaved(await playToEnd(join(folder, 'run.mcap'), scriptFile(12)), folder, 'cut short');
});

test('an older recording shows its figures, and does not call them final', async () => {
  const scores = await playToEnd(join(__dirname, '../fixtures/conditioning-v1.mcap'));
  expect(scores).toMatchObject({ standing: 'unknown', answer: expect.stringContaining('older recording') });
  expect(scores!.findings).not.toEqual([]);
});

test('after Ctrl-C under run --dashboard, whose summary starts with the same answer', async () => {
  const folder = scratch();
  const running = await startDashboard(['run', scriptFile(100_000), '--dashboard', '--no-record', '--out', folder]);
  const viewer = await view(running.link);
  await viewer.cycle(3);
  running.child.kill('SIGINT');
  const { stdout } = await running.ended;
  await until(() => viewer.socket.readyState === viewer.socket.CLOSED);
  expectSaved(viewer.seen.scores, folder, 'cut short');
  expect(stdout.split('\n').slice(0, 2)).toEqual([viewer.seen.scores!.question, viewer.seen.scores!.answer]);
});

test('after Stop under serve', async () => {
  const out = scratch();
  const viewer = await view((await startDashboard(['serve', '--robot', 'sim', '--out', out])).link);
  viewer.send({ order: 'start', experiment: 'contours', words: [] });
  await viewer.cycle(3);
  viewer.send({ order: 'stop' });
  await until(() => viewer.seen.happenings!.some(({ text }) => text.includes('is saved in')));
  const { answer, result } = JSON.parse(readFileSync(join(out, readdirSync(out)[0], 'result.json'), 'utf8'));
  expect(answer).toContain('Stopped early');
  expect(viewer.seen.scores).toMatchObject({ answer, standing: 'cut short' });
  expect(viewer.seen.scores!.figures[1].series[0].points).toHaveLength(result.synchronyByPeriod.length);
});

test.each([
  ['its end', 12, {}, 'finished'],
  ['a limit of cycles', 100_000, { cycles: 9 }, 'cut short'],
  ['Stop', 100_000, {}, 'cut short'],
  ['an error in the script', 100_000, { failAt: 5 }, 'cut short'],
])('in the lab, after %s', async (ending, cycles, options, standing) => {
  const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest();
  const page: Partial<Update> = {};
  const draw = (bytes: Uint8Array) => {
    Object.assign(page, unpack(bytes));
    queueMicrotask(() => void lab.order({ order: 'next' }));
  };
  const lab = new Lab([listingOf((0, eval)(scriptText(cycles)), 'In the test')], draw, sha256);
  try {
    await lab.start({ recipe: { experiment: 'counting', options } });
    await until(() => (page.activity?.cycle ?? 0) >= 3);
    if (ending === 'Stop') await lab.order({ order: 'stop' });
    await lab.result();
    await until(() => page.status?.state === 'idle');
    const { run } = unpackBrain(await lab.save(), 'brain.bin', sha256);
    expect(page.scores).toMatchObject({ standing, findings: [{ value: String(run.cycles) }] });
  } finally {
    lab['stage'].close();
  }
});
