import { CATALOG, findExperiment } from '../../experiments/catalog.js';
import { defaultsOf, wordsFor } from '../../experiments/options.js';
import { listingOf } from '../../experiments/own/own-experiment.js';
import { IN_SIMULATOR, startable } from '../../experiments/startable.js';
import { parseRequest } from '../../service/request.js';

const SCRIPT = {
  name: 'my-maze',
  summary: 'A robot in a maze',
  options: { reward: true, crossed: false, topSpeed: 0.1, side: ['far-left', 'right'] },
  cycles: 1,
  brain: { engine: 'rate', areas: { A: {} } },
  act: () => ({ forwardMps: 0, turnRadPerS: 0 }),
};
const scriptWith = (more = {}) => listingOf({ ...SCRIPT, ...more }, 'In my-maze.js');
const everyOption = (listings = CATALOG) =>
  listings.flatMap((listing) => {
    const { options, wording } = startable(listing);
    return Object.entries(options).map(([key, option]) => ({ listing, key, option, ...wording[key] }));
  });

test.each(CATALOG)('$name has a plain name, a question, and two or three options in view', (listing) => {
  for (const circumstances of [IN_SIMULATOR, ['robot'] as const]) {
    const { title, question, main, options, wording } = startable(listing, circumstances);
    expect(title).toMatch(/^[A-Z][a-z]+( [a-z]+)+$/);
    expect(question).toMatch(/^[A-Z].+\?$/);
    expect([2, 3]).toContain(main.length);
    expect(Object.keys(options)).toEqual(expect.arrayContaining([...main]));
    expect(new Set(Object.values(wording).map(({ label }) => label)).size).toBe(Object.keys(options).length);
  }
});

test('every option and every choice has words of its own, with no flag or symbol in them', () => {
  for (const { listing, key, option, label, hint, unticked = '', choices = {} } of everyOption()) {
    const written = listing.wording.options[key];
    if (key in listing.options && key !== 'room')
      expect([key, written?.label, written?.hint]).toEqual([key, label, hint]);
    expect(hint).toMatch(/^[A-Z\d].+\.$/);
    expect([label, hint, unticked, ...Object.values(choices)].join(' ')).not.toMatch(/--|[a-z][A-Z]|control:|[α-ω]/);
    if (option.kind !== 'choice') continue;
    expect([key, ...Object.keys(written?.choices ?? choices)].sort()).toEqual([key, ...option.choices].sort());
    expect(new Set(Object.values(choices)).size).toBe(option.choices.length);
  }
});

/** What the run does when each option is true, and when it is false. */
const MEANINGS: Record<string, [RegExp, RegExp]> = {
  tone: [/A tone comes/, /in silence/],
  shufflePhases: [/are shuffled/, /true phases/],
  reward: [/gives a reward/, /no reward/],
  staged: [/set down in front/, /roams/],
  learning: [/synapses change/, /learns nothing/],
  apart: [/one half/, /mixed/],
  reverse: [/^Blobs and the low tone are good/, /^Stripes and the high tone are good/],
  unpaired: [/never come from the same block/, /has both/],
  reinforced: [/never stop/, /only in the first stage/],
  turn: [/turns its wheels/, /stay still/],
  byHand: [/^You give/, /simulated teacher/],
  lesson: [/even if/, /only if/],
  byButton: [/with the button/, /from this page/],
  strangers: [/only after the lesson/, /from the start/],
  newBrain: [/knows nothing/, /goes on with/],
  links: [/are linked/, /cut apart/],
  placements: [/shown again/, /one place only/],
};

test('every tick box says what is true while it is ticked, and while it is not', () => {
  const toggles = everyOption().filter(({ option }) => option.kind === 'toggle');
  expect([...new Set(toggles.map(({ key }) => key))].sort()).toEqual(Object.keys(MEANINGS).sort());
  for (const { listing, key, option, hint, unticked } of toggles) {
    const [on, off] = MEANINGS[key];
    expect([key, on.test(hint), off.test(hint)]).toEqual([key, true, false]);
    expect([key, on.test(unticked!), off.test(unticked!)]).toEqual([key, false, true]);
    if (key === 'newBrain') continue;
    const changed = { [key]: !option.fallback };
    expect(parseRequest(CATALOG, listing.name, wordsFor(listing.options, changed)).options).toEqual(changed);
  }
});

test("a script's options get true words unasked", () => {
  const listing = scriptWith();
  const { title, question, main, wording } = startable(listing);
  expect([title, question, main]).toEqual(['My maze', 'A robot in a maze', ['reward', 'crossed', 'topSpeed']]);
  for (const key of ['reward', 'crossed'])
    expect(wording[key]).toMatchObject({ hint: 'This is switched on.', unticked: 'This is switched off.' });
  expect(wording.topSpeed.label).toBe('Top speed');
  expect(wording.side.choices).toEqual({ 'far-left': 'far left', right: 'right' });
});

test('a script may word them itself, and a slip in that is named', () => {
  const labels = { side: { choices: { right: 'to the right' } }, reward: { label: 'Food', hint: 'It is fed.' } };
  const { main, wording } = startable(scriptWith({ labels }));
  expect(main).toEqual(['side', 'reward', 'crossed']);
  expect(wording.reward).toEqual({ label: 'Food', hint: 'It is fed.', unticked: 'This is switched off.' });
  expect(wording.side.choices).toEqual({ 'far-left': 'far left', right: 'to the right' });
  expect(() => scriptWith({ labels: { rewrd: { label: 'Food' } } })).toThrow(/rewrd.*not one of the options/);
});

test("a script's own option may be called room, or have the name of a built-in one", () => {
  const { options, wording } = startable(scriptWith({ options: { room: ['a', 'b'], newBrain: true } }), ['robot']);
  expect(Object.keys(options)).toEqual(['room', 'newBrain', 'seed', 'cycles']);
  expect([wording.room.label, wording.newBrain.label]).toEqual(['Room', 'New brain']);
});

test('a real robot is offered nothing that is simulated, and the simulator nothing of a real robot', () => {
  for (const listing of [...CATALOG, scriptWith()]) {
    const { options, wording } = startable(listing, ['robot']);
    expect(JSON.stringify(wording)).not.toMatch(/simulated/i);
    for (const [key, { help }] of Object.entries(options)) if (key !== 'beacon') expect(help).not.toMatch(/simulat/);
    for (const { help } of Object.values(startable(listing, IN_SIMULATOR).options))
      expect(help).not.toMatch(/^on a robot/);
  }
  const onRobot = (name: string) => startable(findExperiment(name), ['robot']).options;
  expect(onRobot('binding').beacon).toMatchObject({ choices: ['pulsed', 'hand'] });
  expect(onRobot('contours').coupling).toMatchObject({ choices: ['bipole', 'none'] });
  expect(Object.keys(defaultsOf(onRobot('segmentation')))).not.toContain('scene');
  expect(Object.keys(onRobot('binding'))).not.toContain('tint');
});
