/** Under `serve`: the choice of the job in hand, and the forms that start teaching and following. */
import { TEXT } from '../../../experiments/options.js';
import type { Job, ServiceView, Setup } from '../../wire.js';
import { box, make, write, writeList } from '../dom.js';

const NAMES: Readonly<Record<Job, string>> = { drive: 'Drive', teach: 'Teach', follow: 'Follow', run: 'Run' };
const JOBS = Object.keys(NAMES) as Job[];

type Start = (experiment: string, words: readonly string[]) => void;

export class Jobs {
  private wanted: Job | undefined;
  private setup: Setup | undefined;
  private readonly buttons = JOBS.map((job) => make('button', { type: 'button', className: 'button' }, NAMES[job]));
  private readonly whyNot = make('p', { id: 'why-not', className: 'card', role: 'status' });
  private readonly teach: TeachForm;
  private readonly follow: HTMLElement;
  private readonly follower = make('p');
  private readonly toRuns = make('a', { id: 'to-runs', href: '#runs' });
  private readonly lacks = make('ul');
  private readonly withheld = make(
    'details',
    { id: 'withheld' },
    make('summary', {}, 'What this robot cannot do'),
    this.lacks,
  );

  /** `chosen` is called when the user has picked another job. */
  constructor(start: Start, chosen: () => void) {
    this.teach = new TeachForm(start);
    const go = make('button', { type: 'submit', className: 'button first' }, 'Follow it');
    this.follow = formOf('Follow the thing', () => start('follow', []), this.follower, go);
    this.buttons.forEach((button, i) => {
      button.onclick = () => {
        this.wanted = JOBS[i];
        chosen();
      };
    });
    const choice = make('div', { id: 'job-choice', role: 'group', ariaLabel: 'The job in hand' }, ...this.buttons);
    box('jobs').append(choice, this.whyNot, this.teach.form, this.follow);
    box('side').append(this.withheld, this.toRuns);
  }

  /** Returns the job whose controls belong on the page. There is none unless the robot is `free`. */
  draw(setup: Setup, free: boolean): Job | undefined {
    const { service } = setup;
    if (service && setup !== this.setup) this.describe(setup, service);
    const chosen = this.wanted ?? (setup.drivable ? 'drive' : 'run');
    const whyNot = service?.whyNot[chosen];
    const job = service && free && whyNot === undefined ? chosen : undefined;
    box('jobs').hidden = !service || !free;
    this.buttons.forEach((button, i) => (button.ariaPressed = String(JOBS[i] === chosen)));
    this.whyNot.hidden = whyNot === undefined;
    write(this.whyNot, whyNot === undefined ? '' : `${NAMES[chosen]} is not on offer. ${whyNot}`);
    this.teach.form.hidden = job !== 'teach';
    this.follow.hidden = job !== 'follow';
    this.withheld.hidden = job !== 'run' || service?.withheld.length === 0;
    this.toRuns.hidden = !free || !service?.runs.length;
    return job;
  }

  private describe(setup: Setup, { whyNot, withheld, taughtIn, runs }: ServiceView): void {
    if (this.wanted === 'teach' && taughtIn !== null && taughtIn !== this.setup?.service?.taughtIn)
      this.wanted = 'follow';
    this.setup = setup;
    this.buttons.forEach((button, i) => button.classList.toggle('lacking', whyNot[JOBS[i]] !== undefined));
    writeList(
      this.lacks,
      withheld.map(({ name, why }) => `${name}: ${why}`),
    );
    write(this.toRuns, `Earlier runs (${runs.length})`);
    this.teach.suit(setup);
    const brain = runs.find(({ name }) => name === taughtIn)?.title ?? taughtIn ?? '';
    write(
      this.follower,
      `The robot looks for the thing that it was last taught, and drives up to it. Its brain is from the run “${brain}”.`,
    );
  }
}

class TeachForm {
  readonly form: HTMLElement;
  private readonly about = make('p');
  private readonly thing = make('input', {
    type: 'text',
    placeholder: 'mug',
    maxLength: TEXT.longest,
    autocomplete: 'off',
  });
  private readonly turns = make('input', { type: 'checkbox', checked: true });
  private readonly byHand = make('input', { type: 'checkbox' });
  private readonly onRobot = fields(
    make('label', {}, 'What you call it', this.thing),
    check(this.turns, 'Let it turn on the spot'),
  );
  private readonly inSimulator = fields(check(this.byHand, 'I give the rewards myself'));
  private readonly card = make('button', { type: 'button', className: 'button' }, 'Teach a card instead');

  constructor(start: Start) {
    const go = make('button', { type: 'submit', className: 'button first' }, 'Teach it');
    const teach = (): void => start('lesson', this.words());
    this.form = formOf('Teach it a thing', teach, this.about, this.onRobot, this.inSimulator, fields(go, this.card));
    this.card.onclick = () => start('teaching', []);
  }

  suit({ place, offers }: Setup): void {
    this.onRobot.hidden = place !== 'robot';
    this.inSimulator.hidden = place === 'robot';
    this.card.hidden = !offers.some(({ name }) => name === 'teaching');
    const shows = place === 'robot' ? 'You show the robot any thing' : 'A simulated hand shows the robot a drawn thing';
    write(this.about, `${shows} for half a minute. It can then follow that thing.`);
  }

  private words(): string[] {
    if (this.onRobot.hidden) return this.byHand.checked ? ['--by-hand'] : [];
    const name = this.thing.value.trim();
    return [...(name === '' ? [] : ['--thing', name]), ...(this.turns.checked ? [] : ['--no-turn'])];
  }
}

function formOf(heading: string, submit: () => void, ...children: HTMLElement[]): HTMLElement {
  const form = make('form', { className: 'card' }, make('h2', {}, heading), ...children);
  form.onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return form;
}

const fields = (...children: HTMLElement[]): HTMLElement => make('div', { className: 'fields' }, ...children);
const check = (input: HTMLElement, label: string): HTMLElement => make('label', { className: 'check' }, input, label);
