import { messageOf } from '../common/errors.js';
import type { Scene } from './scene.js';
import { pack, type Order, type Setup, type Update, type View } from './wire.js';

/** How many updates may be sent and not yet drawn. With two, the next travels while one is being drawn. */
const MOST_UNDRAWN = 2;

/** The way to one page: a socket, or a worker's messages. */
export interface Line {
  send(bytes: Uint8Array): void;
  /** Whether earlier bytes have yet to leave. */
  busy(): boolean;
  close(): void;
}

/** One open page. It is sent an update only when it has drawn the last ones, so a slow viewer just gets fewer. */
export class Viewer {
  private undrawn = 0;
  private has: Partial<View> = {};
  private ticksSent = 0;
  private refusal: string | undefined;

  constructor(
    readonly line: Line,
    private readonly obey: (order: Order) => unknown,
  ) {}

  get ready(): boolean {
    return this.undrawn < MOST_UNDRAWN && !this.line.busy();
  }

  send(scene: Scene, setup: Setup, state: Pick<Update, 'status' | 'speed' | 'robotMs' | 'speakers' | 'driver'>): void {
    const view: View = { setup, ...scene.view() };
    const news = Object.entries(view).filter(([part, value]) => value !== this.has[part as keyof View]);
    const { refusal } = this;
    this.line.send(pack({ ...Object.fromEntries(news), ...state, ticks: scene.ticksAfter(this.ticksSent), refusal }));
    this.undrawn++;
    this.has = view;
    this.ticksSent = scene.tickCount;
    this.refusal = undefined;
  }

  /** If the order cannot be read or carried out, the next update says why. */
  async hear(read: () => Order): Promise<void> {
    try {
      const order = read();
      if (order.order === 'next') this.undrawn = Math.max(0, this.undrawn - 1);
      else await this.obey(order);
    } catch (error) {
      this.refusal = messageOf(error);
    }
  }
}
