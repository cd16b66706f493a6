/** Guides a person who teaches: what to hold up and where, what the brain sees, and where it would steer. */
import type { Order, Setup, Update, View } from '../../wire.js';
import { cardOf, setUpCards } from '../cards.js';
import { box, byId, paintPicture, takesText, write, writeList } from '../dom.js';
import { MarkerPanel } from './marker.js';

/** A reward lasts half a second or more, so one that is held is sent again well within that. */
const REPEAT_MS = 200;

/** A replay has no instructions. */
const RING = 'The ring marks where the brain takes the thing to be. It turns yellow when the brain is sure.';

const percent = (share: number): string => `${100 * share}%`;

export class TeachingPanel {
  private readonly button = byId('reward', HTMLButtonElement);
  private readonly mirror = byId('mirror', HTMLInputElement);
  private readonly marker: MarkerPanel;
  private repeating = 0;
  private cards = '';
  private place: Setup['place'] | undefined;

  constructor(private readonly send: (order: Order) => void) {
    const { button } = this;
    this.marker = new MarkerPanel(send);
    const isKey = ({ key, target, ctrlKey, metaKey }: KeyboardEvent): boolean =>
      !ctrlKey && !metaKey && (target === button ? /^( |Enter|r)$/i.test(key) : /^r$/i.test(key) && !takesText(target));
    button.onpointerdown = ({ pointerId }) => {
      button.setPointerCapture(pointerId);
      this.hold();
    };
    button.onclick = ({ detail }) => detail === 0 && this.reward(); // as a screen reader presses it
    button.oncontextmenu = (event) => event.preventDefault(); // a long touch is a long reward
    addEventListener('keydown', (event) => isKey(event) && !event.repeat && this.hold());
    for (const type of ['keyup', 'pointerup', 'pointercancel', 'blur'])
      addEventListener(type, () => clearInterval(this.repeating));
    setUpCards();
  }

  draw({ guidance, body, status, scores, setup, subject }: View & Update): void {
    const running = status.state === 'running';
    const over = status.state === 'idle' || status.state === 'driving';
    // Under `serve` the page goes back to its jobs.
    const spent = guidance?.buttonOnly === true || setup.service !== undefined;
    box('teaching').hidden = !guidance || (over && spent);
    this.marker.draw(guidance?.thing, running, over);
    if (!guidance) return;
    const { instruction, sight, zone, cards, pointer, reward, rewarded, thing } = guidance;
    box('teaching').dataset.of = thing ? 'thing' : guidance.buttonOnly ? 'button' : 'cards';
    if (body.camera) paintPicture(byId('viewfinder', HTMLCanvasElement), body.camera);
    this.drawMirror(setup.place, zone !== null || thing !== undefined);
    box('zone').hidden = !zone || over;
    if (zone) Object.assign(box('zone').style, { left: percent(zone[0]), width: percent(zone[1] - zone[0]) });
    box('pointer').hidden = pointer === null || !running;
    box('pointer').style.left = percent(pointer ?? 0.5);

    write(
      box('instruction'),
      over && thing
        ? (scores?.answer ?? 'It has ended.')
        : over && zone
          ? 'The teaching was stopped.'
          : instruction || (thing ? RING : ''),
    );
    write(box('sight'), running ? sight : '');
    const shown = over ? [] : cards;
    if (shown.join() !== this.cards) box('wanted').replaceChildren(...shown.map(cardOf));
    this.cards = shown.join();
    // A key that is still down must not reward whatever is in view when the button opens again.
    if (reward === 'closed' && !this.button.disabled) clearInterval(this.repeating);
    this.button.disabled = !running || reward === 'closed';
    this.button.hidden = over || thing?.unattended === true;
    this.button.classList.toggle('due', reward === 'due');
    this.button.classList.toggle('given', rewarded && running);

    const findings = over && scores ? scores.findings : [];
    const verdict = findings.filter(({ label }) => label !== 'Warning').map(({ label, value }) => `${label}: ${value}`);
    writeList(box('verdict'), verdict);
    box('follow-hint').hidden = !over || subject?.experiment !== 'lesson';
  }

  /**
   * A mirror helps someone who faces a camera and holds something up. A robot's instructions speak of its own left and
   * right, so its picture is mirrored only on request, and never while it drives among cards.
   */
  private drawMirror(place: Setup['place'], holdsUp: boolean): void {
    const offered = holdsUp && (place === 'desk' || place === 'robot');
    if (place !== this.place) this.mirror.checked = place === 'desk';
    this.place = place;
    box('mirror-choice').hidden = !offered;
    box('finder').classList.toggle('mirrored', offered && this.mirror.checked);
  }

  private hold(): void {
    clearInterval(this.repeating);
    this.repeating = setInterval(() => this.reward(), REPEAT_MS);
    this.reward();
  }

  private reward(): void {
    if (!this.button.disabled && !box('teaching').hidden) this.send({ order: 'reward' });
  }
}
