import { createHash } from 'node:crypto';
import { CATALOG } from '../../experiments/catalog.js';
import { LabClient } from '../../lab/page/client.js';
import { LESSONS } from '../../lab/page/lessons/lesson-texts.js';
import { runPair } from '../../lab/page/lessons/pair.js';
import { Lab } from '../../lab/worker/lab.js';

describe('in a real lab', () => {
  const OPTIONS = { trainCycles: 0, testCycles: 30, room: 'ideal', seed: 3 };
  const [LESION] = LESSONS[2].alterations;
  const recipe = { experiment: 'binding', options: OPTIONS };
  let lab;
  let client: LabClient;
  beforeEach(() => {
    lab = new Lab(
      CATALOG,
      () => undefined,
      (bytes) => createHash('sha256').update(bytes).digest(),
    );
    client = new LabClient(async (name, ...argument) => lab[name](...argument));
  });
  afterEach(async () => {
    await lab.order({ order: 'stop' });
    await lab.result();
    lab.stage.close();
  });

  /** `act` comes as the first or the second subject starts. */
  async function lessonWith(subject: 1 | 2, act: () => Promise<unknown>) {
    let [starts, acting] = [0, Promise.resolve<unknown>(null)];
    client.onStart(() => ++starts === subject && (acting = act()));
    const pair = await runPair(client, OPTIONS, LESION, () => undefined);
    await acting;
    return pair;
  }
  const gain = (gain: number) => client.change('setGain', { part: 'all of IT', gain });
  const TABLE = 'extends: darwin-viii\ncut:\n  - { area: IT }\n';

  test('a cut, a gain or a table from before the lesson is in neither subject', async () => {
    await client.start({ recipe: { ...recipe, table: TABLE, gains: { 'all of V4': 0 } } });
    const seen: unknown[] = [];
    client.onStart(({ recipe, differences }) => seen.push([recipe.table, differences]));
    expect(await runPair(client, OPTIONS, LESION, () => undefined)).toEqual([
      { tracking: expect.any(Number), byApproach: [expect.any(Number)] },
      { tracking: expect.any(Number), byApproach: [expect.any(Number)] },
    ]);
    expect(seen).toEqual([
      [undefined, []],
      [expect.stringContaining(LESION.cut!), ['a brain table']],
    ]);
  });

  test('no notice comes between its two subjects', async () => {
    const news: string[] = [];
    client.onStart((started) => news.push(...started.news));
    await runPair(client, OPTIONS, LESION, () => undefined);
    expect([news, client.started!.setAside.length]).toEqual([[], 1]);
  });

  test.each<[string, () => Promise<unknown>, RegExp]>([
    ['a cut', () => gain(0), /changed the run of the usual brain \(all of IT cut\).*not scored/],
    ['a cut that is mended', () => Promise.all([gain(0), gain(1)]), /not scored/],
    ['a gain', () => gain(1.5), /not scored/],
    ['a moved robot', () => client.change('move', { thing: 'robot', to: { xM: 0, yM: 0 } }), /robot moved/],
    ['a moved shape', () => client.change('nudge', { thing: 0, by: { xM: 0, yM: 0.1, yawRad: 0 } }), /moved/],
    ['a tone', () => client.change('sound', { xM: 0, yM: 0, frequencyHz: 1000 }), /tone sounded/],
    ['Stop', () => client.ask('order', { order: 'stop' }), /was stopped/],
  ])('%s spoils it', async (_, act, why) => {
    expect(await lessonWith(1, act)).toEqual({ spoilt: expect.stringMatching(why) });
  });

  test('so does a change to the second subject', async () => {
    expect(await lessonWith(2, () => gain(0))).toEqual({ spoilt: expect.stringContaining(`with ${LESION.name} (`) });
  });

  test.each<[string, () => Promise<unknown>]>([
    ['another Start', () => client.start({ recipe: { experiment: 'three-units', options: {} } })],
    ['a table', () => client.start({ recipe: { ...recipe, table: TABLE } })],
    ['another room', () => client.change('changeRoom', 'black')],
    ['a loaded brain', async () => client.change('load', { name: 'brain.bin', bytes: await client.ask('save') })],
  ])('%s takes its place, and the lesson starts nothing more', async (_, act) => {
    const long = { ...OPTIONS, testCycles: 2000 };
    let acting: Promise<unknown> | undefined;
    client.onStart(() => (acting ??= act()));
    expect(await runPair(client, long, LESION, () => undefined)).toEqual({
      spoilt: expect.stringContaining('another took its place'),
    });
    await acting;
    expect(client.started!.run).toBe(2);
  });
});
