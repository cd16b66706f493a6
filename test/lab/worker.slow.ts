/** The lab's worker, in this process: what it keeps, sets aside and says. */
import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { CATALOG } from '../../experiments/catalog.js';
import { listingOf } from '../../experiments/own/own-experiment.js';
import type { Recipe, Started } from '../../lab/messages.js';
import { fragmentOf, promiseOf, recipeIn } from '../../lab/page/link.js';
import { Lab } from '../../lab/worker/lab.js';
import { MOST_SET_ASIDE } from '../../lab/worker/shelf.js';
import { unpackBrain } from '../../recording/brain-format.js';

/** It stands before a red square, and its IT fires and learns from the first cycles. */
const TINY = {
  name: 'tiny',
  cycles: 100_000,
  arena: { shapes: [{ kind: 'red-square', wall: 'east', yM: 0 }] },
  brain: {
    engine: 'rate',
    areas: { Eye: { rows: 12, columns: 16, sees: 'red' }, IT: { columns: 4, drive: 'mean' } },
    projections: [{ from: 'Eye', to: 'IT', weights: 0.1, plasticity: { rule: 'hebb', rate: 0.01 } }],
  },
  act: ({ IT }) => ({ forwardMps: 0.05 * IT, turnRadPerS: 0 }),
};
const SHORT = { experiment: 'tiny', options: { seed: 3, cycles: 10 } };
/** Only a built-in brain takes a table. The seeker learns its room from the first cycle. */
const SEEKER = { experiment: 'follow', options: { seed: 3, cycles: 4 } };
const LONG = { ...SHORT, options: { ...SHORT.options, cycles: 100_000 } };
const LESSON = { experiment: 'lesson', options: { byHand: true, roomCycles: 2 } };
const ALONE = { experiment: 'three-units', options: { cycles: 3 } };
const TABLE = 'extends: seeker\ncut:\n  - { from: Teacher, to: S }\n';
const CUT = { 'all of IT': 0 };
const HALL = { name: 'hall.png', picture: { width: 8, height: 4, rgb: new Uint8Array(96).fill(120) } };

const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest();

let lab: Lab;
beforeEach(async () => {
  lab = new Lab([...CATALOG, listingOf(TINY, 'In the test')], () => undefined, sha256);
  await lab.order({ order: 'speed', speed: null });
});
afterEach(async () => {
  await stop();
  lab['stage'].close();
});

const view = () => lab['stage'].scene.view();
const cycle = () => view().activity?.cycle ?? 0;
const brain = async (id?: number) => unpackBrain(await lab.save(id), 'brain.bin', sha256);
const weights = async (id?: number) => sha256(Buffer.concat(Object.values((await brain(id)).weights)));
const itRates = () => view().activity!.areas[view().subject!.areas.findIndex(({ name }) => name === 'IT')].rates;
const gainsOntoIt = () => [
  ...new Set(view().projections.flatMap(({ to, learns, gain }) => (to === 'IT' && learns ? gain : []))),
];
const linked = ({ recipe }: Started) => recipeIn(fragmentOf(recipe));

async function stop() {
  await lab.order({ order: 'stop' });
  await lab.result();
}
async function cycles(count: number) {
  for (const last = cycle() + count; cycle() < last;) await setImmediate();
}
async function finish(recipe: Recipe) {
  await lab.start({ recipe });
  return lab.result();
}

test('building a table sets the trained brain aside, and it comes back to go on as if nothing had happened', async () => {
  const recipe = { ...SEEKER, options: { ...SEEKER.options, cycles: 12 } };
  await finish(recipe);
  const whole = await weights();
  await lab.start({ recipe });
  await cycles(3);
  await stop();
  const { news, undo } = await lab.start({ recipe: { ...recipe, table: TABLE } });
  expect(news).toEqual(['Set aside: the brain that had learnt.']);
  const back = await lab.bringBack(undo!);
  expect(back.news[0]).toContain('goes on from where it stood');
  expect([back.recipe.table, back.linkLacks]).toEqual([undefined, []]);
  await lab.result();
  expect(await weights()).toEqual(whole);
  expect((await lab.bringBack(back.undo!)).recipe.table).toBe(TABLE);
});

test('a run that the page chose is set aside without a notice, unless it was touched or watched for long', async () => {
  await lab.start({ recipe: LONG, byPage: true });
  await cycles(3);
  const opened = await lab.start({ recipe: ALONE });
  expect([opened.news, opened.undo, opened.setAside.length]).toEqual([[], undefined, 1]);

  await lab.start({ recipe: { ...SEEKER, table: TABLE }, byPage: true });
  await lab.result();
  const second = await lab.start({ recipe: SHORT, byPage: true });
  expect([second.news, second.setAside.length]).toEqual([[], 2]);
  await lab.result();
  expect((await lab.start({ recipe: LONG })).news).toEqual(['Set aside: the brain that had learnt.']);

  await lab.start({ recipe: LONG, byPage: true });
  await lab.setGain({ part: 'all of IT', gain: 0 });
  expect((await lab.start({ recipe: SHORT, byPage: true })).news.join()).toContain('your changes (all of IT cut)');
});

test('Start keeps the table and the cuts and says so, and sets them aside where they do not fit', async () => {
  const keeps = ['table', 'gains'] as const;
  await finish({ ...SEEKER, table: TABLE, gains: CUT });
  const again = await lab.start({ recipe: SEEKER, keeps });
  expect(again.recipe).toMatchObject({ table: TABLE, gains: CUT });
  expect(again.news[0]).toBe('Kept for this new brain: the brain table and all of IT cut.');
  await expect(lab.start({ recipe: { ...SEEKER, options: { seed: -1 } }, keeps })).rejects.toThrow(/seed/);

  const other = await lab.start({ recipe: SHORT, keeps });
  expect(other.differences).toEqual([]);
  expect(other.news.join()).toMatch(/Set aside: .*brain table and your changes \(all of IT cut\)/);
  expect((await lab.bringBack(other.undo!)).recipe).toMatchObject({ table: TABLE, gains: CUT });
});

test('a link or a lesson starts the usual brain, whatever was on show', async () => {
  await finish({ ...SEEKER, table: TABLE, gains: CUT });
  expect(await lab.start({ recipe: SEEKER })).toMatchObject({ differences: [], undo: 1 });
  expect(await lab.result()).toMatchObject({ alteredByHand: [] });
  expect(view().scores!.answer).not.toMatch(/This brain has|by hand/);
});

test('a change of room keeps the cuts, the table and its place in the link, and loses no photograph', async () => {
  await finish({ ...SEEKER, table: TABLE, gains: CUT });
  const moved = await lab.changeRoom(HALL);
  expect(linked(moved)).toMatchObject({ table: TABLE, gains: CUT });
  expect(promiseOf(moved)).toMatch(/cannot hold what this brain learnt in earlier runs and the photograph hall.png/);
  await lab.result();
  expect(gainsOntoIt()).toEqual([0]);
  expect(view().scores!.answer).toContain('a brain table and all of IT cut.');

  const { experiment, options } = moved.recipe;
  const rebuilt = await lab.start({ recipe: { experiment, options }, keeps: ['gains', 'photograph'] });
  expect(rebuilt.photograph).toBe('hall.png');
  const named = await lab.changeRoom('ordinary');
  expect(named.news).toEqual(['Set aside: the photograph hall.png.']);
  expect((await lab.bringBack(named.undo!)).photograph).toBe('hall.png');
});

test('a link that promises the same run gives it, gains and all', async () => {
  await finish(SHORT);
  const usual = await weights();
  await finish({ ...SHORT, gains: { 'all of IT': 0.5 } });
  const [shown, scaled] = [lab.describe(), await weights()];
  expect(scaled).not.toEqual(usual);
  expect(promiseOf(shown)).toContain('the same run');
  await finish(linked(shown));
  expect(await weights()).toEqual(scaled);
});

test.each([
  [{ 'all of nothing': 0 }, /no part "all of nothing"/],
  [{ 'all of IT': 4 }, /from 0 to 3/],
  [{ 'all of IT': NaN }, /from 0 to 3/],
])('the gains %j are refused, and the run goes on', async (gains, cause) => {
  await lab.start({ recipe: LONG });
  await expect(lab.start({ recipe: { ...SHORT, gains } })).rejects.toThrow(cause);
  expect(lab.describe()).toMatchObject({ run: 1, ended: false });
});

test('what is done by hand in mid-run is told in the result, the answer and the link, even if it was undone', async () => {
  await lab.start({ recipe: SHORT });
  await cycles(2);
  await lab.order({ order: 'pause' });
  await lab.setGain({ part: 'all of IT', gain: 0 });
  expect(gainsOntoIt()).toEqual([0]);
  await lab.setGain({ part: 'all of IT', gain: 1 });
  await lab.nudge({ thing: 'robot', by: { xM: 0.05, yM: 0, yawRad: 0 } });
  const shown = await lab.sound({ xM: 0, yM: 0, frequencyHz: 3000 });
  await lab.order({ order: 'resume' });
  const alteredByHand = ['all of IT cut', 'all of IT restored', 'the robot moved', 'the tone sounded'];
  expect(await lab.result()).toMatchObject({ alteredByHand });
  expect(view().scores!.answer).toContain('Altered by hand while it ran: all of IT cut,');
  expect(promiseOf(shown)).toMatch(/cannot hold what you did while it ran.*another run/);
});

test('a cut after the end runs the same brain again, and the brain of the end can still be saved', async () => {
  await finish(SHORT);
  const trained = await weights();
  expect(Math.max(...itRates())).toBeGreaterThan(0);
  const { answer } = view().scores!;
  const cut = await lab.setGain({ part: 'all of IT', gain: 0 });
  expect(cut).toMatchObject({ run: 2, inherited: true, news: [expect.stringContaining('runs again')] });
  await lab.result();
  expect(Math.max(...itRates())).toBe(0);
  expect(cut.setAside[0].answer).toBe(answer);
  expect(await weights(cut.setAside[0].id)).toEqual(trained);
});

test('a move after Stop lets the run go on from where it stood', async () => {
  await lab.start({ recipe: LONG });
  await cycles(3);
  await stop();
  const stoppedAt = cycle();
  const moved = await lab.move({ thing: 'robot', to: { xM: 0.1, yM: 0.1 } });
  expect(moved).toMatchObject({ ended: false, alteredByHand: ['the robot moved'], setAside: [] });
  expect((await brain()).run.cycles).toBeGreaterThanOrEqual(stoppedAt);
});

test('a loaded brain is confirmed, and named in the answer and beside the link', async () => {
  await finish({ ...SEEKER, table: TABLE });
  const loaded = await lab.load({ name: 'mine.bin', bytes: await lab.save() });
  expect(loaded.news[0]).toMatch(/^Loaded mine.bin: .* 4 cycles of follow/);
  expect(loaded.differences).toEqual(['what it learnt in mine.bin', 'a brain table']);
  expect(promiseOf(loaded)).toContain('cannot hold the brain from mine.bin');
  expect((await lab.start({ recipe: ALONE })).news).toEqual(['Set aside: the brain from mine.bin.']);
  const alone = await lab.load({ name: 'alone.bin', bytes: await lab.save() });
  expect([alone.news, alone.differences]).toEqual([[expect.stringContaining('learns nothing')], []]);
});

test('a taught brain counts as unsaved until it is in a file, and outlasts any number of others', async () => {
  await lab.start({ recipe: LESSON });
  await cycles(3);
  await lab.order({ order: 'reward' });
  expect(lab.describe()).toMatchObject({ unsaved: true, alteredByHand: [], linkLacks: ['your rewards'] });
  const { news, undo } = await lab.start({ recipe: ALONE });
  expect(news).toEqual(['Set aside: the brain that you taught.']);

  for (let i = 0; i < MOST_SET_ASIDE; i++) await finish(SHORT);
  const last = await lab.start({ recipe: ALONE });
  expect(last.news.at(-1)).toMatch(/keeps 12 earlier brains, so this one is gone: tiny/);
  expect([last.setAside.length, last.setAside.at(-1)!.id, last.unsaved]).toEqual([MOST_SET_ASIDE, undo, true]);
  await expect(lab.bringBack(undo! + 1)).rejects.toThrow(/no longer set aside/);
  expect((await brain(undo)).model).toBe('seeker');
  expect(lab.describe().unsaved).toBe(false);
});

test('a reward in a run that has its own teacher alters it', async () => {
  await lab.start({ recipe: { ...LESSON, options: {} } });
  await lab.order({ order: 'reward' });
  expect(lab.describe().alteredByHand).toEqual(['a reward or a correction given']);
});

test('a brain that was taught from pictures goes to the arena in a new room, and is kept as it was taught', async () => {
  const pictures = (level: number) => [
    { width: 160, height: 120, rgb: new Uint8Array(57_600).map((_, i) => (i * level) % 251) },
  ];
  const options = { roomCycles: 2, thingCycles: 2, cycles: 6 };
  const taught = await lab.start({
    recipe: { ...LESSON, options },
    footage: { thing: pictures(3), room: pictures(7) },
  });
  expect(taught.linkLacks).toEqual(['your pictures']);
  await lab.result();
  expect(lab.describe().unsaved).toBe(true);
  const learnt = await weights();
  const moved = await lab.changeRoom('ordinary');
  expect(moved).toMatchObject({ recipe: { experiment: 'follow' }, unsaved: false });
  expect(await weights(moved.setAside[0].id)).toEqual(learnt);
});
