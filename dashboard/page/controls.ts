/** The header: what is going on, and the buttons that change it. */
import { PAUSED_HERE, type Activity, type Order, type Setup, type Update } from '../wire.js';
import { box, byId, make, write } from './dom.js';

const SPEEDS = [0.25, 1, 4, 16, null];
const WHERE = {
  simulator: 'in the simulator',
  robot: 'on the robot',
  desk: 'through your camera',
  footage: 'from your pictures',
  replay: 'from a recording',
};
const LOST = 'Not connected, so this picture is old and Stop cannot reach the robot. Use its button.';
const ENDED = 'reentry has ended or is out of reach. The page connects again when it is back.';

export class Controls {
  private readonly go = byId('go', HTMLButtonElement);
  private readonly speed = byId('speed', HTMLSelectElement);
  private readonly progress = byId('progress', HTMLInputElement);
  private moving = false;
  private mayBeDriving = false;
  private dragging = false;
  private shownSpeed: number | null | undefined;

  constructor(send: (order: Order) => void) {
    const { go, speed, progress } = this;
    box('stop').onclick = () => send({ order: 'stop' });
    box('to-answer').onclick = () => {
      box('outcome').scrollIntoView();
      box('outcome').focus({ preventScroll: true });
    };
    go.onclick = () => send({ order: this.moving ? 'pause' : 'resume' });
    speed.onchange = () => send({ order: 'speed', speed: speed.value === 'null' ? null : Number(speed.value) });
    progress.oninput = () => (this.dragging = true);
    progress.onchange = () => {
      this.dragging = false;
      send({ order: 'seek', progress: progress.valueAsNumber });
    };
  }

  show(
    { place }: Setup,
    { status: { state, reason, label }, speed, subject }: Update,
    activity: Activity | null,
  ): void {
    const { go, progress } = this;
    this.moving = state === 'running' || state === 'calibrating';
    this.mayBeDriving = place === 'robot' && state !== 'idle' && state !== 'driving'; // a lost page drives nothing
    // Only a robot can be paused in another way, so elsewhere that reason would just push the picture down.
    const news = reason === PAUSED_HERE && place !== 'robot' ? null : reason;
    this.showState(state, label ?? (place === 'replay' && this.moving ? 'playing' : state), news);
    document.body.dataset.place = place;
    const stage =
      state === 'idle' || state === 'driving' || activity?.stage === 'running' ? '' : ` · ${activity?.stage ?? ''}`;
    const position = activity ? `${stage} · cycle ${activity.cycle.toLocaleString('en')}` : '';
    write(box('position'), WHERE[place] + position);

    const cannotPause = this.moving && subject?.model === null && place !== 'replay'; // a network that runs alone
    go.hidden = state === 'idle' || state === 'driving' || cannotPause;
    const begin = place === 'replay' ? 'Play' : 'Start';
    write(go, this.moving ? 'Pause' : state === 'waiting' ? begin : state === 'fault' ? 'Clear fault' : 'Resume');
    box('pace').hidden = place === 'robot' || place === 'desk';
    if (speed !== this.shownSpeed) this.showSpeed(speed);
    progress.disabled = place !== 'replay';
    if (!this.dragging) progress.valueAsNumber = activity?.progress ?? 0;
    progress.style.setProperty('--done', `${100 * progress.valueAsNumber}%`);
  }

  showLoss(cause?: string): void {
    this.showState(
      'lost',
      'not connected',
      this.mayBeDriving ? `${LOST} ${cause ?? 'Trying again…'}` : (cause ?? ENDED),
    );
    this.go.hidden = true;
  }

  private showState(state: string, word: string, reason: string | null): void {
    document.body.dataset.state = state;
    document.body.dataset.word = word;
    write(box('state'), word);
    showBanner('reason', reason);
  }

  private showSpeed(speed: number | null): void {
    const options = [...new Set([...SPEEDS, speed])]
      .sort((a, b) => (a ?? Infinity) - (b ?? Infinity))
      .map((times) => make('option', { value: String(times) }, times === null ? 'max' : `${times}×`));
    this.speed.replaceChildren(...options);
    this.speed.value = String(speed);
    this.shownSpeed = speed;
  }
}

export function showBanner(id: 'reason' | 'refusal' | 'no-speaker', text: string | null): void {
  box(id).hidden = text === null;
  write(box(id), text ?? '');
}
