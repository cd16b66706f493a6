import type { Order, Status } from '../../wire.js';
import { box, make, write } from '../dom.js';

/** What a person must do, kept at the top of the screen until they say that it is done. */
export class Briefing {
  private readonly banner = box('briefing');
  private readonly text = make('p', { role: 'alert' });
  private readonly done = make('button', { type: 'button', className: 'button first' });
  private waits = false;

  constructor(send: (order: Order) => void) {
    this.banner.append(this.text, this.done);
    this.done.onclick = () => {
      send({ order: 'done' });
      if (this.waits) send({ order: 'resume' });
    };
  }

  draw({ state, instruction }: Status, connected: boolean): void {
    this.waits = state === 'paused' || state === 'waiting';
    this.banner.hidden = instruction === undefined;
    write(this.text, instruction ?? '');
    write(this.done, state === 'waiting' ? 'Ready, go' : this.waits ? 'Done, go on' : 'Done');
    this.done.disabled = !connected || state === 'fault';
  }
}
