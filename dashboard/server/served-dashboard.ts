import type { Subscription } from 'rxjs';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { InputError } from '../../common/errors.js';
import { say } from '../../common/process/terminal.js';
import type { Run } from '../../controller/run/run.js';
import type { Entry } from '../../recording/journal.js';
import type { Controls } from '../controls.js';
import { Dashboard, type Ending } from '../dashboard.js';
import { SPEEDS, type DashboardChoice } from '../options.js';
import { noSpeakerAt, ONLY_LOCAL, type Order, type SpeakersView, type Wall } from '../wire.js';
import type { Archive } from './archive.js';
import { pageFile } from './page-file.js';
import { servePage, type PageServer } from './server.js';
import { Speakers } from './speakers.js';

const PING_EVERY_MS = 20_000;
const GOODBYE_MS = 1000;

const SHARE = z.number().min(-1).max(1);
const ORDER: z.ZodType<Order> = z.discriminatedUnion('order', [
  z.object({ order: z.enum(['next', 'stop', 'pause', 'resume', 'calibrate', 'let-go', 'done']) }),
  z.object({ order: z.enum(['reward', 'yes', 'not-that', 'proceed']) }),
  z.object({ order: z.literal('drive'), forward: SHARE, turn: SHARE, seenMs: z.number() }),
  z.object({
    order: z.literal('start'),
    experiment: z.string(),
    words: z.array(z.string()).default([]),
    briefFirst: z.boolean().optional(),
  }),
  z.object({ order: z.literal('speed'), speed: z.number().min(SPEEDS.min).max(SPEEDS.max).nullable() }),
  z.object({ order: z.literal('seek'), progress: z.number().min(0).max(1) }),
]);

/** A dashboard whose viewers come over the network. */
export class ServedDashboard extends Dashboard {
  private server: PageServer | undefined;
  private readonly speakers = new Speakers(() => this.dueWall());
  private missed: Wall | null = null;

  /** Without an `archive`, it gives out no earlier run. */
  constructor(
    private readonly choice: DashboardChoice,
    private readonly archive?: Archive,
  ) {
    super(choice.speed);
  }

  /** Starts to listen, and says where. */
  async serve(controls: Controls): Promise<void> {
    const { archive } = this;
    this.server = await servePage(
      this.choice,
      await pageFile('dashboard'),
      (socket, query) => this.admit(socket, query),
      {
        speaker: { page: await pageFile('speaker'), welcome: (socket, query) => this.speakers.admit(socket, query) },
        reportOf: archive && ((name) => archive.fileOf(name, 'report')),
      },
    );
    this.open(controls);
    for (const link of this.server.links) say(`Dashboard: ${link}`);
  }

  override follow(run: Run, paced: () => boolean): Subscription {
    const following = super.follow(run, paced);
    const { server } = this;
    // Where runs are started from the page, the address stands there.
    if (server && this.protocol?.speaker && !this.controls?.start) {
      for (const link of server.speakerLinks) say(`Speaker: ${link}`);
      if (server.local) say(ONLY_LOCAL);
    }
    return following;
  }

  override show(entry: Entry): void {
    if (entry.topic === 'cycle' || entry.topic === 'status') {
      this.speakers.tellAnyChange();
      const missing = this.missingWall();
      if (missing && missing !== this.missed) this.scene.note('warning', noSpeakerAt(missing), entry.cycle);
      this.missed = missing;
    }
    super.show(entry);
  }

  override close(ending?: Ending): void {
    super.close(ending);
    this.archive?.endReplay('reentry has ended.');
    this.speakers.close();
    this.server?.close();
  }

  protected override speakersView(): SpeakersView | undefined {
    const { server } = this;
    const mayNeed = this.controls?.start && this.controls.robot?.has('microphones') !== false;
    if (!server || !(this.protocol?.speaker || mayNeed)) return undefined;
    const { speakerLinks: links, local } = server;
    return { links, local, connected: this.speakers.connected, due: this.dueWall(), missing: this.missingWall() };
  }

  private dueWall(): Wall | null {
    const wall = this.protocol?.speaker?.() ?? null;
    return wall && this.controls?.status().state === 'running' ? wall : null;
  }

  private missingWall(): Wall | null {
    const wall = this.dueWall();
    return wall && !this.speakers.connected.includes(wall) && !this.protocol?.guidance?.() ? wall : null;
  }

  private admit(socket: WebSocket, query: URLSearchParams): void {
    keepAlive(socket);
    const replayed = query.get('replay');
    if (replayed !== null && this.archive) return void this.archive.replay(replayed, socket, orderIn);
    this.archive?.refresh();
    const viewer = this.welcome({
      send: (bytes) => socket.send(bytes),
      busy: () => socket.bufferedAmount > 0,
      close() {
        socket.close(1000);
        setTimeout(() => socket.terminate(), GOODBYE_MS).unref();
      },
    });
    socket.on('message', (bytes: Buffer) => void viewer.hear(() => orderIn(bytes.toString())));
    socket.on('close', () => this.dismiss(viewer));
  }
}

/** Ends a socket that has failed, or whose other end has gone without a word. */
function keepAlive(socket: WebSocket): void {
  let answered = true;
  const pinging = setInterval(() => {
    if (answered) socket.ping();
    else socket.terminate();
    answered = false;
  }, PING_EVERY_MS);
  socket.on('pong', () => (answered = true));
  socket.on('error', () => socket.terminate());
  socket.on('close', () => clearInterval(pinging));
}

function orderIn(text: string): Order {
  try {
    return ORDER.parse(JSON.parse(text));
  } catch {
    throw new InputError('That is not an order that this dashboard knows. Reload the page.');
  }
}
