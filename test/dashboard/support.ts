import { once } from 'node:events';
import { WebSocket, type ClientOptions } from 'ws';
import { SOCKET_PATH, unpack, type Order, type Update } from '../../dashboard/wire.js';
import { startReentry } from '../support/cli.js';
import { until } from '../support/programs.js';

const cleanUps: (() => unknown)[] = [];
afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

/** Starts a command on a free port, and waits for the link on loopback that it prints. */
export async function startDashboard(args: string[], env = process.env) {
  const started = startReentry([...args, '--port', '0'], { env });
  cleanUps.push(() => started.child.kill('SIGKILL'));
  const link = () => /Dashboard: (http:\/\/127\.0\.0\.1\S+)\n/.exec(started.output.stderr)?.[1];
  await until(() => link() !== undefined || started.child.exitCode !== null);
  if (!link()) throw new Error(started.output.stderr);
  return { ...started, link: new URL(link()!) };
}

export const socketAddress = ({ host, search }: URL) => `ws://${host}${SOCKET_PATH}${search}`;

/** A viewer without a browser. Unless it is `lazy`, it draws each update at once. */
export async function view(link: URL, { lazy = false, ...options }: ClientOptions & { lazy?: boolean } = {}) {
  const socket = new WebSocket(socketAddress(link), options);
  cleanUps.push(() => socket.terminate());
  const viewer = {
    socket,
    updates: 0,
    /** The newest of each part. */
    seen: {} as Partial<Update>,
    send: (order: Order | object) => socket.send(JSON.stringify(order)),
    state: (state: string) => until(() => viewer.seen.status?.state === state),
    cycle: (cycle: number) => until(() => (viewer.seen.activity?.cycle ?? 0) >= cycle),
    async refusalOf(order: object) {
      viewer.seen = { ...viewer.seen, refusal: undefined };
      viewer.send(order);
      await until(() => viewer.seen.refusal !== undefined);
      return viewer.seen.refusal;
    },
  };
  socket.on('message', (bytes: Buffer) => {
    viewer.updates++;
    viewer.seen = { ...viewer.seen, ...unpack(new Uint8Array(bytes)) };
    if (!lazy) viewer.send({ order: 'next' });
  });
  await once(socket, 'open');
  return viewer;
}
