import { REPLAY_ENDED, unpack, type EarlierRun, type Order, type Update, type View } from '../../wire.js';
import { box, make, write } from '../dom.js';
import { socketAddress, type Listener } from '../link.js';

interface Audience extends Pick<Listener, 'take' | 'draw'> {
  /** The replay is over. `why` is null if the user ended it. */
  leave(why: string | null): void;
}

/** An earlier run on the screen, over a socket of its own. The robot's stays open, and a banner tells its state. */
export class Replay {
  /** Whether the screen shows the replay, which takes a moment to begin. */
  showing = false;
  private playing: { readonly socket: WebSocket; readonly title: string } | undefined;
  private readonly text = make('p', { role: 'status' });
  private readonly back = make('button', { type: 'button', className: 'button' }, 'Close the replay');
  private readonly banner = make('div', { id: 'replaying', className: 'banner', hidden: true }, this.text, this.back);
  private opener: Element | null = null;

  constructor(private readonly audience: Audience) {
    box('messages').append(this.banner);
    this.back.onclick = () => this.close();
  }

  open({ name, title }: EarlierRun): void {
    this.close();
    const socket = new WebSocket(socketAddress({ replay: name }));
    socket.binaryType = 'arraybuffer';
    socket.onclose = ({ code, reason }) =>
      this.close(code === REPLAY_ENDED ? reason : 'The replay was cut off. Open it again.');
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
      this.showing = true;
      this.audience.take(unpack(new Uint8Array(data)));
      requestAnimationFrame(() => {
        if (this.playing?.socket !== socket) return;
        this.send({ order: 'next' });
        this.audience.draw();
      });
    };
    this.playing = { socket, title };
    this.opener = document.activeElement;
    this.banner.hidden = false;
    this.back.focus();
    scrollTo(0, 0);
  }

  get isOpen(): boolean {
    return this.playing !== undefined;
  }

  close(why: string | null = null): void {
    if (!this.playing) return;
    const { socket } = this.playing;
    socket.onclose = socket.onmessage = null;
    socket.close();
    const focused = document.activeElement === this.back;
    [this.playing, this.showing, this.banner.hidden] = [undefined, false, true];
    this.audience.leave(why);
    if (focused && why === null && this.opener instanceof HTMLElement) this.opener.focus();
  }

  send(order: Order): boolean {
    const socket = this.playing?.socket;
    if (socket?.readyState !== WebSocket.OPEN) return false;
    socket.send(JSON.stringify(order));
    return true;
  }

  /** Takes the view of the robot itself. */
  draw({ setup, status: { state, label, reason } }: View & Update): void {
    if (!this.playing) return;
    const what = `${this.showing ? 'This is a replay of' : 'Opening the replay of'} “${this.playing.title}”.`;
    const who = setup.place === 'robot' ? 'The robot itself' : 'The simulator';
    write(this.text, `${what} ${who} is ${state === 'fault' ? 'at fault' : (label ?? state)}. ${reason ?? ''}`.trim());
    this.banner.classList.toggle('grave', state === 'fault');
  }
}
