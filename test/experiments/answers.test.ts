import fc from 'fast-check';
import { EmbodiedRun, simulate } from '../../controller/run/embodied-run.js';
import { IsolatedRun } from '../../controller/run/isolated-run.js';
import { resolveRun } from '../../controller/run/resolve.js';
import { CATALOG, findExperiment } from '../../experiments/catalog.js';
import { choicesAnswer } from '../../experiments/darwin-vii/scoring/words.js';
import { BINDING_OPTIONS } from '../../experiments/darwin-viii/options.js';
import { bindingInWords } from '../../experiments/darwin-viii/scoring/answer.js';
import { withDefaults } from '../../experiments/options.js';
import { listingOf } from '../../experiments/own/own-experiment.js';
import { concluded, judged } from '../../experiments/report/answer.js';
import type { Report } from '../../experiments/report/report.js';
import { followOutcome } from '../../experiments/seeker/follow/outcome.js';
import { freshLesson } from '../../experiments/seeker/lesson.js';
import { teachingOutcome } from '../../experiments/seeker/teaching/outcome.js';
import { sceneInWords } from '../../experiments/segmentation/words.js';
import { SCENES } from '../../experiments/segmentation/scenes.js';
import { reportPage } from '../../recording/report/page.js';

const said = (answer, standing = 'finished') => concluded({ answer }, standing).answer;
const labelsOf = ({ stimulus }: Pick<Report, 'stimulus'>) =>
  (stimulus!.kind === 'tiles' ? stimulus!.tiles : stimulus!.sketches).map(({ label }) => label);

async function reportOf(listing, options = {}, cycles?: number) {
  const { plan, experiment } = await resolveRun({ listing, options, cycles });
  const run =
    experiment.kind === 'isolated'
      ? new IsolatedRun(plan, experiment)
      : await EmbodiedRun.prepare(plan, experiment, await simulate(plan, experiment));
  await run.perform(() => undefined).finally(() => run instanceof EmbodiedRun && run.platform.robot.disconnect());
  return run.outcome().report;
}

test.each(CATALOG)('$name asks, shows, and has no answer after two cycles', async (listing) => {
  const report = await reportOf(listing, 'room' in listing.options ? { room: 'ideal' } : {}, 2);
  expect(report.question).toMatch(/^[A-Z][^.]+\?$/);
  expect(labelsOf(report)).not.toEqual([]);
  expect(report.answer).toMatch(/^Stopped early, with no answer: that needs [^.]+\.$/);
});

test('a verdict is given only at the end, and is yes only well above chance, with no part at chance, and in no control', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(
      share,
      share,
      fc.nat(12),
      fc.option(fc.constant('with no tone'), { nil: undefined }),
      (score, part, tries, control) => {
        const answer = judged({ score, chance: 0.5, tries, parts: [['there', part]], control }, 'it did');
        const earned = Math.round(100 * score) >= 70 && Math.round(100 * part) >= 60 && tries >= 5 && !control;
        expect(said(answer).startsWith('Yes')).toBe(earned);
        expect(said(answer, 'under way')).toMatch(/^So far, and not final: it did/);
        expect(said(answer, 'cut short')).toMatch(/^Stopped early, so not final: it did/);
      },
    ),
  );
});

describe('binding', () => {
  const approach = (target, likeness, tracked) => ({ target, likeness, beamCycle: 200, test: { seen: 100, tracked } });
  const crossings = (besideColour, besideForm, other = 'red-diamond') =>
    [1, 2, 3].flatMap(() => [
      approach('red-diamond', 'sameColour', besideColour),
      approach(other, 'sameShape', besideForm),
    ]);
  const words = (approaches, options = {}) => bindingInWords(approaches, withDefaults(BINDING_OPTIONS, options));

  test('says what its share measures, beside chance', () => {
    expect(said(words(crossings(80, 90)).answer)).toBe(
      'Yes: in the silent test it pointed nearer to the red diamond than to the shape beside it 85% of the time, where chance is 50%.',
    );
  });

  test.each([
    [crossings(45, 55), {}, /^No: /],
    [crossings(50, 100), {}, /^Partly: .* but only 50% beside the red square\.$/],
    [crossings(100, 50, 'green-square'), { task: 'pair' }, /^Partly: .* but only 50% for the green square beside/],
    [crossings(50, 50), { tone: false }, /^No, as expected with no tone/],
    [crossings(90, 90), { tone: false }, /^Not from this run, with no tone/],
    [crossings(90, 90), { trainCycles: 100 }, /^Not from this run, with no tone/],
    [crossings(90, 90), { trainCycles: 0 }, /^Not from this run, with no training in it/],
    [crossings(90, 90).slice(0, 2), {}, /^Too few tries/],
    [crossings(65, 65), { lesion: 'test' }, /^Not clearly: with its reentry cut, /],
  ])('claims no learning that did not happen (%#)', (approaches, options, sentence) => {
    expect(said(words(approaches, options).answer)).toMatch(sentence);
  });

  test('knows when a teacher never pressed the button', () => {
    const { answer } = bindingInWords(crossings(90, 90), withDefaults(BINDING_OPTIONS, {}), false);
    expect(said(answer)).toMatch(/^Not from this run, with no reward/);
  });

  test('shows both targets of a reversal', () => {
    expect(labelsOf(words([], { task: 'reversal' }))).toEqual([
      'red diamond: the first target',
      'red square: the later target',
      'green diamond: distracter',
      'green square: distracter',
    ]);
  });
});

test.each([
  [{}, ['stripes: tastes good', 'blobs: tastes bad'], 'take blocks with stripes'],
  [{ reverse: true }, ['stripes: tastes bad', 'blobs: tastes good'], 'take blocks with blobs'],
  [{ cue: 'auditory' }, ['a high beep: tastes good', 'a low beep: tastes bad'], 'take blocks with a high beep'],
])('conditioning with %j says which block tastes good', async (options, labels, asked) => {
  const report = await reportOf(findExperiment('conditioning'), { ...options, room: 'ideal' }, 1);
  expect([labelsOf(report), report.question]).toEqual([labels, expect.stringContaining(asked)]);
});

test('a robot that makes no choice, or takes every block, has not learnt the tastes', () => {
  const blocks = (conditioned) => Array.from({ length: 10 }, (_, i) => ({ good: i % 2 === 0, conditioned }));
  expect(said(choicesAnswer(blocks(null), 'later'))).toMatch(
    /^No: .* 0 of 10 .* no choice for 10, where guessing would give 50%/,
  );
  expect(said(choicesAnswer(blocks('appetitive'), 'later'))).toMatch(/^No: .* 5 of 10 /);
});

test('contours draws its bars, uses no symbols, and fails with no coupling', async () => {
  const report = await reportOf(findExperiment('contours'));
  expect(report.answer).toMatch(
    /^Yes: .* 0\.9\d, where 1 is perfect and chance is 0\.20, and 100% of those in the gap fired\.$/,
  );
  expect(labelsOf(report)).toEqual([expect.stringContaining('two bars')]);
  const figures = report.figures.map(({ title, caption, x, y }) => [title, caption, x.label, y.label]);
  expect(JSON.stringify([figures, report.findings])).not.toMatch(/χ|\bX\b/);
  expect((await reportOf(findExperiment('contours'), { coupling: 'none' })).answer).toMatch(/^No: with no links/);
});

test('segmentation shows its colours, and says when they merge', () => {
  const { stimulus, question, answer } = sceneInWords(SCENES.similar, { within: 0.4, between: 0.3 });
  const colours = stimulus.sketches[0].patches.map(({ colour }) => colour);
  expect([colours.length, new Set(colours).size, colours[0] === colours[2]]).toEqual([8, 2, true]);
  expect([question, said(answer)]).toEqual([
    expect.stringMatching(/turquoise.*blue/),
    expect.stringMatching(/^No, the two merged/),
  ]);
  expect(said(sceneInWords(SCENES.similar, { within: 0.4, between: 0 }).answer)).toMatch(/^Yes: .*chance is 0\.$/);
  expect(said(sceneInWords(SCENES.uniform, { within: 0.4, between: 0.4 }).answer)).toMatch(/^Yes: /);
});

test.each([
  [
    200,
    { shown: 20, found: 19, absent: 10, mistaken: 0 },
    /^Yes: .* 95% of 20 views, where by chance .* 0% of 10 views/,
  ],
  [200, { shown: 20, found: 20, absent: 10, mistaken: 10 }, /^No: /],
  [200, { shown: 20, found: 20, absent: 0, mistaken: 0 }, /^Perhaps: .* no view without it/],
  [200, { shown: 0, found: 0, absent: 0, mistaken: 0 }, /^This run has no score/],
  [0, { shown: 20, found: 0, absent: 10, mistaken: 0 }, /^No, as expected with no reward/],
])('a lesson of %d rewarded cycles that tests as %j', (rewardedCycles, test, sentence) => {
  const log = { ...freshLesson('finding'), rewardedCycles, test, trace: [] };
  expect(said(teachingOutcome(log, 'mug', [], { views: [] }).report.answer)).toMatch(sentence);
});

test('follow counts its arrivals beside chance, owns up to false approaches, and claims nothing on a real floor', () => {
  const trial = (kind, ended) => ({ kind, ended, cycles: 1, gapM: 0, robotPath: [], thingPath: [], others: [] });
  const answer = (trials, truth?) => {
    const log = { ...freshLesson('finding'), trials, seen: { cycles: 10, sure: 9, ahead: 9 } };
    return said(followOutcome(log, { thing: 'mug', warnings: [] }, truth).report.answer);
  };
  const [arrivals, truth] = [Array(5).fill(trial('standing', 'at the thing')), { room: {}, touches: 0 }];
  expect(answer(arrivals, truth)).toMatch(/^Yes: it ended at the mug in 5 of 5 .* by chance would give 33%\.$/);
  expect(answer([...arrivals, trial('absent', 'at another')], truth)).toMatch(/^Mostly: /);
  expect(answer([])).toMatch(/^Only you can tell: by its own account/);
});

describe('a script', () => {
  const BALL = { form: 'ball', colour: 'red', sizeM: 0.1, xM: 1, yM: 0, taste: 'good' };
  const script = (rest = {}) =>
    listingOf(
      {
        ...{ name: 'trial', cycles: 4, brain: { engine: 'rate', areas: { A: {} } }, arena: { things: [BALL] } },
        act: () => ({ forwardMps: 0, turnRadPerS: 0 }),
        conditions: ({ cycle, arrange }) => void (cycle === 1 && arrange({ things: [] })),
        observe: () => ({ gapM: 2 }),
        ...rest,
      },
      'In the test',
    );

  test('that says nothing gets a question, all that its arena has held, and its scores with no verdict', async () => {
    const report = await reportOf(script());
    expect([report.question, labelsOf(report), report.answer]).toEqual([
      'What does the robot do in trial?',
      ['red ball: tastes good'],
      'Its scores: gap (m) is 2, and only a control run can show what chance would give.',
    ]);
  });

  test('gives its own answer only at its end, and that stays text', async () => {
    const listing = script({ question: 'Is <b> near?', answer: ({ result }) => `No <b>, ${result.gapM} m` });
    const report = await reportOf(listing);
    expect(report.answer).toBe('No <b>, 2 m.');
    expect(reportPage(report, '')).toMatch(/Is &lt;b&gt; near\?<\/p>\n<p class="answer">No &lt;b&gt;, 2 m\./);
    expect((await reportOf(listing, {}, 2)).answer).toMatch(/^Stopped early, with no answer/);
  });

  test('is told if its answer is no text', async () => {
    await expect(reportOf(script({ answer: () => 3 }))).rejects.toThrow('answer must return one sentence');
  });
});
