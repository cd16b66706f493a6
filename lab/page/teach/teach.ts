/** Begins and ends a teaching, of any thing or of a card. The dashboard's own panel guides it. */
import { InputError } from '../../../common/errors.js';
import { showBanner } from '../../../dashboard/page/controls.js';
import { box, byId, make, write } from '../../../dashboard/page/dom.js';
import { TARGETS } from '../../../experiments/darwin-viii/options.js';
import { spoken } from '../../../experiments/darwin-viii/shapes.js';
import { namesOf } from '../../../experiments/seeker/teaching/clips.js';
import type { Recipe, Start } from '../../messages.js';
import { attempt, type LabClient } from '../client.js';
import { picturesIn } from './footage.js';
import { showTab } from '../tabs.js';
import { openSenses } from './webcam.js';

/** Pictures from a file need not wait for a hand. */
const SPEEDS = { live: 1, footage: 4, arena: 4 };

export function setUpTeaching(client: LabClient): void {
  const card = byId('taught', HTMLSelectElement);
  const name = byId('thing-name', HTMLInputElement);
  const goOn = byId('go-on', HTMLInputElement);
  card.append(...TARGETS.map((value) => make('option', { value }, spoken(value))));
  const onClick = (id: string, start: () => Start | Promise<Start>): void => {
    box(id).onclick = () => attempt(() => teach(client, start));
  };

  const cards = (withWebcam: boolean): Start => ({
    recipe: recipeFor(client, 'teaching', { target: card.value, reward: false }),
    withWebcam,
  });
  onClick('use-camera', () => cards(true));
  onClick('no-camera', () => cards(false));

  const lesson = (options: object): Start => {
    const sameBrain = goOn.checked && !box('go-on-choice').hidden;
    // In the simulator, the seed also draws the thing.
    const { seed, drawing = seed } = client.started?.recipe.options ?? {};
    const usual = {
      thing: name.value.trim() || 'thing',
      byHand: true,
      turn: false,
      ...(sameBrain && { seed: drawing }),
    };
    return { recipe: recipeFor(client, 'lesson', { ...usual, ...options }), sameBrain };
  };
  onClick('thing-by-camera', () => ({ ...lesson({}), withWebcam: true }));
  onClick('thing-in-simulator', () => lesson({ turn: true }));
  onClick('thing-by-video', async () => ({ ...lesson({ byHand: false }), footage: await chosenFootage() }));
  onClick('try-camera', () => ({ ...lesson({ roomCycles: 0, thingCycles: 0 }), sameBrain: true, withWebcam: true }));

  box('to-arena').onclick = () =>
    attempt(async () => {
      await client.change('toArena');
      await client.ask('order', { order: 'speed', speed: SPEEDS.arena });
      showTab('watch');
    });
  client.onStart(({ recipe: { experiment, options }, model, inherited }) => {
    box('teach-end').hidden = !(inherited && experiment === 'follow');
    write(box('robot-command'), `reentry run ${runOnRobot(experiment, options)} --robot robot.yaml`);
    box('go-on-choice').hidden = box('try-camera').hidden = model !== 'seeker';
    if (experiment === 'teaching') card.value = String(options.target);
    if (experiment === 'lesson' && options.thing !== 'thing') name.value = String(options.thing);
  });
}

/** Files that were dropped on the page become those of the thing. */
export function offerFootage(files: FileList): void {
  byId('thing-files', HTMLInputElement).files = files;
  showTab('teach');
  box('thing-by-video').focus();
}

function runOnRobot(experiment: string, { target }: Recipe['options']): string {
  if (experiment !== 'teaching') return 'follow --brain brain.bin';
  return `binding --brain brain.bin --target ${String(target)} --train-cycles 0`;
}

/** A link or the form may have set the seed, the table or a card's lengths. A thing's lengths belong to its last source. */
function recipeFor({ shown }: LabClient, experiment: string, options: object): Recipe {
  const before = shown?.recipe.experiment === experiment ? shown.recipe : undefined;
  const kept = Object.entries(before?.options ?? {}).filter(([key]) => !/^(room|thing)Cycles$/.test(key));
  return { ...before, experiment, options: { ...Object.fromEntries(kept), ...options } };
}

async function chosenFootage(): Promise<Start['footage']> {
  const [thing, room] = ['thing-files', 'room-files'].map((id) => [...(byId(id, HTMLInputElement).files ?? [])]);
  if (thing.length === 0) throw new InputError('Choose a video or photographs of the thing first.');
  const told = (what: string) => (share: number) =>
    write(box('reading'), `Reading ${what}: ${Math.round(100 * share)}%`);
  try {
    const read = [await picturesIn(thing, told('the thing')), await picturesIn(room, told('the room'))];
    const unread = read.flatMap((each) => each.unread);
    if (unread.length > 0) showBanner('refusal', `Left out, since this browser cannot read them: ${namesOf(unread)}.`);
    return { thing: read[0].pictures, room: read[1].pictures };
  } finally {
    write(box('reading'), '');
  }
}

async function teach(client: LabClient, prepare: () => Start | Promise<Start>): Promise<void> {
  let close: (() => void) | undefined;
  const pressed = document.activeElement;
  box('teach').inert = true;
  try {
    const start = await prepare();
    const { experiment } = start.recipe;
    const listen = experiment === 'teaching' && byId('listen', HTMLInputElement).checked;
    if (start.withWebcam)
      close = await openSenses(
        listen,
        (samples) => void client.ask('sense', samples),
        (text) => showBanner('refusal', text),
      );
    await client.ask('order', { order: 'speed', speed: start.footage ? SPEEDS.footage : SPEEDS.live });
    const started = await client.start(start);
    document.body.dataset.teaching = 'on';
    scrollTo(0, 0);
    await client.ask('result');
    if (client.started?.run === started.run) box('teach-end').hidden = false;
  } finally {
    close?.();
    delete document.body.dataset.teaching;
    box('teach').inert = false;
    // The keyboard's place was lost while the panel was inert.
    const next = box('teach-end').hidden ? pressed : box('teach-end').querySelector('button');
    if (next instanceof HTMLElement) next.focus({ preventScroll: next !== pressed });
  }
}
