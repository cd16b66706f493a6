import type { WebSocket } from 'ws';
import { z } from 'zod';
import { InputError, messageOf } from '../../common/errors.js';
import { SPEEDS } from '../options.js';
import type { Scene } from '../scene.js';
import { pack, type Order, type Setup, type Update, type View } from '../wire.js';

/** Two, so that the next can travel while one is being drawn. */
const MOST_UNDRAWN = 2;
const PING_EVERY_MS = 20_000;
const GOODBYE_MS = 1000;

const ORDER: z.ZodType<Order> = z.discriminatedUnion('order', [
  z.object({ order: z.enum(['next', 'stop', 'pause', 'resume', 'calibrate']) }),
  z.object({ order: z.literal('start'), experiment: z.string(), words: z.array(z.string()).default([]) }),
  z.object({ order: z.literal('speed'), speed: z.number().min(SPEEDS.min).max(SPEEDS.max).nullable() }),
  z.object({ order: z.literal('seek'), progress: z.number().min(0).max(1) }),
]);

/** One open page. It is sent an update only when it has drawn the last ones, so a slow viewer just gets fewer. */
export class Viewer {
  private undrawn = 0;
  private has: Partial<View> = {};
  private ticksSent = 0;
  private refusal: string | undefined;

  constructor(
    private readonly socket: WebSocket,
    private readonly obey: (order: Order) => unknown,
  ) {
    let answered = true;
    const pinging = setInterval(() => {
      if (answered) socket.ping();
      else socket.terminate();
      answered = false;
    }, PING_EVERY_MS);
    socket.on('pong', () => (answered = true));
    socket.on('close', () => clearInterval(pinging));
    socket.on('error', () => socket.terminate());
    socket.on('message', (bytes: Buffer) => {
      this.hear(bytes.toString()).catch((error: unknown) => (this.refusal = messageOf(error)));
    });
  }

  get ready(): boolean {
    return this.undrawn < MOST_UNDRAWN && this.socket.bufferedAmount === 0;
  }

  send(scene: Scene, setup: Setup, state: Pick<Update, 'status' | 'speed'>): void {
    const view: View = { setup, ...scene.view() };
    const news = Object.entries(view).filter(([part, value]) => value !== this.has[part as keyof View]);
    const { refusal } = this;
    this.socket.send(pack({ ...Object.fromEntries(news), ...state, ticks: scene.ticksAfter(this.ticksSent), refusal }));
    this.undrawn++;
    this.has = view;
    this.ticksSent = scene.tickCount;
    this.refusal = undefined;
  }

  close(): void {
    this.socket.close(1000);
    setTimeout(() => this.socket.terminate(), GOODBYE_MS).unref();
  }

  private async hear(text: string): Promise<void> {
    const order = orderIn(text);
    if (order.order === 'next') this.undrawn = Math.max(0, this.undrawn - 1);
    else await this.obey(order);
  }
}

function orderIn(text: string): Order {
  try {
    return ORDER.parse(JSON.parse(text));
  } catch {
    throw new InputError('That is not an order that this dashboard knows. Reload the page.');
  }
}
