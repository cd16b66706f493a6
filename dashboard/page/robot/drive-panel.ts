import type { Order, Update, View } from '../../wire.js';
import { box, byId, make, paintPicture, write } from '../dom.js';
import { gamepads, keys, touchPad, type Input, type Push } from './drive-inputs.js';

/** Drives by hand. It repeats its order only in answer to an update, so a page that is cut off or frozen drives nothing. */
export class DrivePanel {
  private readonly card = box('drive-card');
  /** The checkbox that turns driving on. Until it is ticked, keys and fingers scroll the page. */
  private readonly taken = byId('take-controls', HTMLInputElement);
  private readonly inputs: readonly Input[];
  private sent: Push | undefined;
  private seenMs = 0;
  private offered = false;
  private refusal = '';
  /** On a phone the camera's own card is off the screen. */
  private readonly view = make('canvas', { id: 'drive-view', role: 'img', ariaLabel: 'What the robot sees' });

  constructor(private readonly send: (order: Order) => unknown) {
    const enabled = (): boolean => this.offered && this.taken.checked && !document.hidden;
    const changed = (): void => this.steer(false);
    this.inputs = [keys(enabled, changed), touchPad(box('pad'), enabled, changed), gamepads(enabled, changed)];
    box('pad').before(this.view);
    this.taken.onchange = document.onvisibilitychange = () => this.letGo();
    addEventListener('blur', () => this.letGo());
    // An open menu swallows the release of a key.
    addEventListener('contextmenu', ({ defaultPrevented }) => defaultPrevented || this.letGo());
  }

  /** Keeps a refusal for the pad while a control is held, since a banner would move the pad. Says whether it did. */
  claims(refusal: string | undefined): boolean {
    if (refusal === undefined || !this.sent) return false;
    this.refusal = refusal;
    return true;
  }

  /** Each update, at once. */
  take({ status: { state }, robotMs, driver }: Update): void {
    this.seenMs = robotMs ?? 0;
    // A refusal of an earlier hold may have arrived after this one began.
    if (driver === 'you' || (driver && !this.sent)) this.refusal = '';
    if (state !== 'idle' && state !== 'driving') this.offer(false);
    else if (this.offered) this.steer(true);
  }

  /** A new connection is a new driver to the robot, so after a loss it is for the page to wait until the control is let go. */
  offer(offered: boolean): void {
    if (offered === this.offered) return;
    this.offered = offered;
    this.card.hidden = !offered;
    this.taken.checked = false;
    this.letGo();
    this.refusal = '';
  }

  draw({ status: { state, reason }, body: { camera }, driver }: View & Update): void {
    if (!this.offered) return;
    const another = driver === 'another' ? 'Another page is driving the robot.' : '';
    write(box('drive-refusal'), this.refusal || another || (state === 'driving' ? (reason ?? '') : ''));
    this.view.hidden = !camera;
    if (camera) paintPicture(this.view, camera);
  }

  private letGo(): void {
    for (const input of this.inputs) input.forget();
    this.steer(false);
  }

  private steer(renewing: boolean): void {
    const { sent, seenMs } = this;
    const push = this.inputs.map((input) => input.held()).find((held) => held !== undefined);
    const same = push?.forward === sent?.forward && push?.turn === sent?.turn;
    if (same && !(push && renewing)) return;
    if (!sent) this.refusal = '';
    this.send(push ? { order: 'drive', ...push, seenMs } : { order: 'let-go' });
    this.sent = push;
    box('knob').style.translate = `${-100 * (push?.turn ?? 0)}% ${-100 * (push?.forward ?? 0)}%`;
  }
}
