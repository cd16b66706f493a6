import { SOCKET_PATH, unpack, type Order, type Update } from '../wire.js';
import { whyRefused } from './refusal.js';

const RETRY_MS = 1000;
/** The dashboard sends several updates a second, even when nothing happens. */
const SILENCE_MS = 4000;

export interface Listener {
  /** Each update, at once. */
  take(update: Update): void;
  /** Before the screen's next frame, if there have been updates. A hidden page has no frames, and so gets no more. */
  draw(): void;
  lose(): void;
  /** After each try that failed: the cause, if it is known. */
  explain(cause: string | undefined): void;
}

/** With the page's own token, if it has one. */
export function socketAddress(query: Readonly<Record<string, string>> = {}): string {
  const token = new URLSearchParams(location.search).get('token');
  const search = new URLSearchParams({ ...(token !== null && { token }), ...query }).toString();
  return `${location.origin.replace('http', 'ws')}${SOCKET_PATH}${search && `?${search}`}`;
}

/** Keeps a socket to the dashboard open. The function that it returns says whether it could send an order. */
export function connect(listener: Listener): (order: Order) => boolean {
  let socket: WebSocket | undefined;
  let watchdog = 0;
  let undrawn = 0;

  function send(order: Order): boolean {
    if (socket?.readyState !== WebSocket.OPEN) return false;
    socket.send(JSON.stringify(order));
    return true;
  }

  /** A link that has died without a word must not look like a robot that stands still. */
  function expectUpdate(): void {
    clearTimeout(watchdog);
    if (socket) watchdog = setTimeout(drop, SILENCE_MS);
  }

  function draw(): void {
    for (; undrawn > 0; undrawn--) send({ order: 'next' });
    expectUpdate();
    listener.draw();
  }

  function drop(): void {
    if (!socket) return;
    clearTimeout(watchdog);
    socket.onclose = socket.onmessage = null;
    socket.close();
    socket = undefined;
    listener.lose();
    setTimeout(open, RETRY_MS);
  }

  function open(): void {
    socket = new WebSocket(socketAddress());
    socket.binaryType = 'arraybuffer';
    socket.onclose = () => {
      drop();
      void whyRefused().then((cause) => listener.explain(cause));
    };
    socket.onopen = function () {
      this.onclose = drop;
    };
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
      clearTimeout(watchdog);
      if (undrawn++ === 0) requestAnimationFrame(draw);
      listener.take(unpack(new Uint8Array(data)));
    };
    expectUpdate();
  }

  open();
  return send;
}
