import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { described } from '../../brain/description/compile.js';
import { resolveRun } from '../../controller/run/resolve.js';
import type { SavedBrain } from '../../controller/run/saved-run.js';
import { CATALOG, findExperiment } from '../../experiments/catalog.js';
import type { EmbodiedExperiment, Listing } from '../../experiments/experiment.js';
import { flagName, type Options } from '../../experiments/options.js';
import { listingOf } from '../../experiments/own/own-experiment.js';
import { withTable } from '../../experiments/own/with-table.js';
import { planFor, recipeFor } from '../../lab/worker/plan.js';
import { resolveSettings } from '../../library/settings.js';
import { encodeBrain, readBrain } from '../../recording/brain-file.js';
import { listingsWith } from '../../recording/inputs/experiment-file.js';
import { openingOf } from '../../recording/opening.js';
import { planRun } from '../../recording/plan.js';
import { replayerFor } from '../../recording/replayer.js';
import { parseRequest } from '../../service/request.js';
import { newestTaughtBrain } from '../../service/taught-brain.js';
import { planJobs, resolveJob } from '../../studies/job.js';
import { readStudyFile } from '../../studies/study-file.js';
import { scratch } from '../support/cli.js';
import { perform } from '../experiments/perform.js';

const fixture = (name: string) => join(__dirname, '../fixtures', name, 'brain.bin');
const binding = findExperiment('binding');

function written(name: string, content: string | Buffer) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

function wordsFor(listing: Listing, options: Options) {
  return Object.entries(options).flatMap(([name, value]) => [
    flagName(name, listing.options[name]),
    ...(typeof value === 'boolean' ? [] : [String(value)]),
  ]);
}

/** An untrained brain, as a run with these options would save it. */
async function brainOf(listing: Listing, options: Options): Promise<SavedBrain> {
  return (await perform(await resolveRun({ listing, options, cycles: 0 }))).save();
}

const script = (more = {}) =>
  listingOf(
    {
      name: 'own',
      cycles: 3,
      brain: { extends: 'darwin-viii' },
      act: () => ({ forwardMps: 0, turnRadPerS: 0 }),
      ...more,
    },
    'In the script',
  );

describe('every front end resolves a request alike', () => {
  test.each<[string, Options, string | undefined]>([
    ...CATALOG.map(({ name }): [string, Options, undefined] => [name, {}, undefined]),
    ['binding', { arena: 'small', beacon: 'hand', testCycles: 7 }, undefined],
    [
      'binding',
      { network: 'paper', tone: false, room: 'ideal' },
      'extends: darwin-viii\nchange: [{ area: IT, gain: 2 }]',
    ],
    ['conditioning', { aversiveRate: 'high', staged: true }, 'extends: darwin-vii'],
  ])('%s with %j', async (name, options, table) => {
    const listing = findExperiment(name);
    const words = wordsFor(listing, options);
    const brain = table && written('brain.yaml', table);
    const study = { experiment: name, options: { ...options, brain } };
    const [[, job]] = await planJobs(await readStudyFile(written('study.yaml', JSON.stringify(study))), 1, 7);
    const offered = brain ? [written('brain.yaml', `${table}\nexperiment: ${name}`)] : [];

    const { plan } = await planRun([name, ...words], { robot: 'sim', seed: 7, brain });
    const others = await Promise.all([
      resolveSettings(listing, { options: options as Record<string, string>, seed: 7, brain }),
      planFor(CATALOG, { recipe: { experiment: name, options: { ...options, seed: 7 }, table } }),
      resolveRun(parseRequest(await listingsWith(offered), brain ? 'brain' : name, [...words, '--seed', '7'])),
      resolveJob({ ...job, options: { ...job.options, ...(brain && { brain }) } }),
    ]);
    for (const other of others) expect(other.plan).toEqual(plan);
    expect(Object.keys(plan.options)).toEqual(Object.keys(listing.options));
    expect(plan).toMatchObject({ options, seed: 7, table: brain && 'brain.yaml' });
  });

  test.each(['run-v1', 'release-2/six-weights', 'release-2/teaching'])('binding with the brain of %s', async (name) => {
    const brain = fixture(name);
    const { plan } = await planRun(['binding'], { robot: 'sim', brain });
    const lab = await planFor(CATALOG, { recipe: { experiment: 'binding', options: {} } }, await readBrain(brain));
    const library = await resolveSettings(binding, { brain });
    for (const other of [lab, library]) expect({ ...other.plan, saved: 0 }).toEqual({ ...plan, saved: 0 });
  });
});

describe('a saved brain', () => {
  test('of six weights is reported as that, and refuses a lesion', async () => {
    const saved = await readBrain(fixture('release-2/six-weights'));
    const run = await perform(await resolveRun({ listing: binding, saved, cycles: 1 }));
    expect(run.summary({}).options.network).toBe('features');
    expect(run.outcome().report.title).not.toContain('Darwin VIII');
    const lesioned = await resolveRun({ listing: binding, saved, options: { lesion: 'test' }, cycles: 1 });
    await expect(perform(lesioned)).rejects.toThrow('Leave out --lesion');
  });

  test('is known by its anatomy, whatever its run reported', async () => {
    const saved = await readBrain(fixture('release-2/six-weights'));
    const misreported = { ...saved, run: { ...saved.run, options: { ...saved.run.options, network: 'conjunctive' } } };
    expect((await resolveRun({ listing: binding, saved: misreported })).plan.options.network).toBe('features');
    expect(
      (await planFor(CATALOG, { recipe: recipeFor(CATALOG, misreported) }, misreported)).plan.options.network,
    ).toBe('features');
  });

  test("of a kit stays in the small arena with its reward, unless it is sent to the paper's", async () => {
    const saved = await readBrain(fixture('release-2/six-weights'));
    const optionsWith = async (options: Options) =>
      (await resolveRun({ listing: binding, saved, options })).plan.options;
    expect(await optionsWith({})).toMatchObject({ arena: 'small', beacon: 'hand', trainCycles: 3000 });
    expect(await optionsWith({ arena: 'full' })).toMatchObject({
      arena: 'full',
      beacon: 'pulsed',
      trainCycles: 10_000,
    });
  });

  test.each<[string, Options, string, Options]>([
    ['teaching', { network: 'paper', senses: 'fixed', room: 'black' }, 'binding', { network: 'conjunctive' }],
    ['binding', { network: 'features' }, 'teaching', { senses: 'fixed' }],
    ['conditioning', { aversiveRate: 'high', senses: 'fixed' }, 'second-order', { aversiveRate: 'equal' }],
    ['categorization', { network: 'ungated' }, 'conditioning', { aversiveRate: 'high' }],
    ['second-order', { network: 'gated', senses: 'adaptive' }, 'categorization', { network: 'ungated' }],
  ])('from %s brings %j to %s, and refuses %j', async (first, options, next, contrary) => {
    const saved = await brainOf(findExperiment(first), options);
    const listing = findExperiment(next);
    expect((await resolveRun({ listing, saved })).plan.options).toMatchObject(options);
    expect((await resolveRun({ listing, saved, options })).plan.options).toMatchObject(options);
    await expect(resolveRun({ listing, saved, options: contrary })).rejects.toThrow(
      `was built with ${Object.keys(contrary)[0]}`,
    );
  });

  test("of a script brings the script's options that shaped it, and no others", async () => {
    const listing = script({
      options: { gain: 1, pace: 1 },
      brain: ({ gain }: Options) => ({ extends: 'darwin-viii', change: [{ area: 'IT', gain }] }),
    });
    const saved = await brainOf(listing, { gain: 2, pace: 2 });
    expect((await resolveRun({ listing, saved })).plan.options).toMatchObject({ gain: 2, pace: 1, room: 'ideal' });
    expect((await resolveRun({ listing: binding, saved })).plan.options).toMatchObject({
      senses: 'fixed',
      room: 'ideal',
    });
    await expect(resolveRun({ listing, saved, options: { gain: 3 } })).rejects.toThrow('built with gain 2');
  });

  test("keeps its thing's name in a further lesson", async () => {
    const { plan } = await planRun(['lesson'], { robot: 'sim', brain: fixture('seeker-v3') });
    expect(plan.options.thing).toBe('ball');
  });

  test('is taken up by a table at the console only if it was made from that table', async () => {
    const saved = await readBrain(fixture('seeker-v3'));
    const parent = scratch();
    mkdirSync(join(parent, 'taught'));
    writeFileSync(join(parent, 'taught/brain.bin'), encodeBrain({ ...saved, run: { ...saved.run, table: 'a.yaml' } }));
    const lastFor = async (table: string) => {
      const listing = await withTable(findExperiment('follow'), described({ extends: 'seeker' }), table);
      return (await newestTaughtBrain(parent, listing, false, () => undefined))?.path;
    };
    expect([await lastFor('a.yaml'), await lastFor('b.yaml')]).toEqual([join(parent, 'taught/brain.bin'), undefined]);
  });

  test('of six weights refuses a lesion in a replay too', async () => {
    const saved = await readBrain(fixture('release-2/six-weights'));
    const opening = openingOf(await perform(await resolveRun({ listing: binding, saved, cycles: 0 })));
    await expect(replayerFor(opening, 'run.mcap', 'both')).rejects.toThrow('Leave out --lesion');
  });

  test('that is resumed takes the options which its release did not name', async () => {
    const folder = join(written('brain.bin', encodeBrain(await readBrain(fixture('run-v1')))), '..');
    const resume = (...words: string[]) => planRun(['binding', ...words], { robot: 'sim', resume: folder });
    expect((await resume('--senses', 'fixed', '--task', 'single')).plan.options.room).toBe('ideal');
    await expect(resume('--senses', 'adaptive')).rejects.toThrow('That run has senses fixed');
  });
});

describe('an empty brain table', () => {
  const emptied = async (listing: Listing) => {
    const { model } = (await listing.load()) as EmbodiedExperiment;
    return withTable(listing, described({ extends: model.name }), 'empty.yaml');
  };
  const withEar = script({ brain: { extends: 'darwin-viii', areas: { Ear: { rows: 1, columns: 1, hears: 'left' } } } });

  test('changes no anatomy and no need, under any choice of any experiment', async () => {
    for (const listing of [...CATALOG, script(), withEar]) {
      if ((await listing.load()).kind === 'isolated') continue;
      const altered = await emptied(listing);
      const choices = Object.entries(listing.options).flatMap(([name, option]) =>
        (option.kind === 'choice' ? option.choices : option.kind === 'room' ? ['ideal', 'black'] : []).map((value) => ({
          [name]: value,
        })),
      );
      for (const options of choices) {
        for (const simulated of [true, false]) {
          const [plain, tabled] = await Promise.all(
            [listing, altered].map(async (each) => {
              const { plan, experiment } = await resolveRun({ listing: each, options, simulated });
              const needs = [true, false].map((deaf) => (experiment as EmbodiedExperiment).needs(plan.options, deaf));
              return JSON.stringify([plan.anatomy, needs]);
            }),
          );
          expect(tabled).toBe(plain);
        }
      }
    }
  });

  test.each<[string, Listing, Options]>([
    ['a script', script(), {}],
    ['the small arena', binding, { arena: 'small', beacon: 'hand' }],
  ])('gives the same bits in %s', async (_, listing, options) => {
    const [plain, tabled] = await Promise.all(
      [listing, await emptied(listing)].map(async (each) => {
        const run = await perform(await resolveRun({ listing: each, options, cycles: 3 }));
        const saved = await run.save();
        return [run.size, encodeBrain({ ...saved, run: { ...saved.run, table: undefined } }).toString('base64')];
      }),
    );
    expect(tabled).toEqual(plain);
  });

  test("keeps a script's ports when it gains one of its own", async () => {
    const table = described({ extends: 'darwin-viii', change: [{ area: 'IT', drive: 'mean' }] });
    const { plan } = await resolveRun({ listing: await withTable(withEar, table, 'drive.yaml') });
    expect(plan.anatomy).toMatchObject({ ports: { Ear: { hears: 'left' }, IT: { drive: 'mean' } } });
  });
});

test("a table is held against the brain that the run's options choose", async () => {
  const brain = written('brain.yaml', 'extends: darwin-viii\ncut: [{ from: V4-vertical, to: IT, synapse: VI }]');
  const run = (...words: string[]) => planRun(['binding', ...words], { robot: 'sim', brain });
  await expect(run()).rejects.toThrow('fits no projection');
  expect((await run('--network', 'paper')).plan.table).toBe('brain.yaml');
});
