import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { isIP, type AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { pipeline, type Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { codeOf, InputError } from '../../common/errors.js';
import { fileTrouble } from '../../common/trouble.js';
import { isOnCameraNetwork } from '../../drivers/kits/camera-network.js';
import { DEFAULT_PORT, TOKEN, type DashboardChoice } from '../options.js';
import { RUNS_PATH, SOCKET_PATH, SPEAKER_PATH } from '../wire.js';
import { isLoopback, namesOfThisMachine, refusalOf, speakerAccess, type Access } from './access.js';
import type { PageFile } from './page-file.js';

const PORTS_TO_TRY = 50;
const LONGEST_ORDER_BYTES = 4096;
const MOST_VIEWERS = 32;
const REPORT_PATH = new RegExp(`^${RUNS_PATH}/([^/]+)/report\\.html$`);
const PLAIN_TEXT = { 'Content-Type': 'text/plain; charset=utf-8' };
/** A report is a file that anyone may have edited. In its sandbox no script runs, so none can drive the robot. */
const REPORT_HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy':
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; sandbox",
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

export interface PageServer {
  /** Where to open the page, with any token. */
  readonly links: readonly string[];
  readonly speakerLinks: readonly string[];
  /** Whether only this computer is let in. */
  readonly local: boolean;
  /** Takes no more viewers. Those that it has handed over are the caller's to close. */
  close(): void;
}

type Welcome = (socket: WebSocket, query: URLSearchParams) => void;

interface Extras {
  /** It gets a token of its own. */
  readonly speaker?: { readonly page: PageFile; readonly welcome: Welcome };
  /** The file of an earlier run's report, if there is one. It is given to those who may see the page. */
  readonly reportOf?: (run: string) => Promise<string | undefined>;
}

/** A page and its socket, behind one token. */
interface Door {
  readonly page: PageFile;
  readonly path: string;
  readonly access: Access;
  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void;
}

/** Serves the page, and hands each viewer that may connect to `welcome`. */
export async function servePage(
  choice: DashboardChoice,
  page: PageFile,
  welcome?: Welcome,
  { speaker, reportOf }: Extras = {},
): Promise<PageServer> {
  const host = (choice.host ?? '127.0.0.1').replace(/^\[(.*)\]$/, '$1');
  if (choice.token !== undefined && !TOKEN.pattern.test(choice.token)) {
    throw new InputError(`The dashboard's token must be ${TOKEN.advice}. Choose another, or leave it out.`);
  }
  const server = createServer();
  const { address, port } = await listen(server, page.name, host, choice.port);
  const access: Access = isLoopback(address)
    ? { names: [host], token: choice.token }
    : { names: [host, ...namesOfThisMachine()], token: choice.token ?? randomBytes(12).toString('hex') };

  const main = doorTo(page, '', access, welcome);
  const side = speaker && doorTo(speaker.page, SPEAKER_PATH, speakerAccess(access), speaker.welcome);
  const doorFor = ({ url = '' }: IncomingMessage): Door => (side && url.startsWith(SPEAKER_PATH) ? side : main);
  if (welcome) server.on('upgrade', (request, socket, head) => doorFor(request).upgrade(request, socket, head));
  server.on('request', (request, response) => {
    const report = REPORT_PATH.exec((request.url ?? '').split('?')[0]);
    const refusal = report && judge(request, report[0], access);
    if (!report || !reportOf) respond(request, response, doorFor(request));
    else if (refusal) response.writeHead(refusal.status, PLAIN_TEXT).end(refusal.text);
    else void sendReport(response, () => reportOf(decodeURIComponent(report[1])));
  });
  server.on('error', () => undefined); // a connection that could not be accepted is no reason to stop a robot

  const linksTo = ({ path, access: { token } }: Door): string[] => {
    const query = token === undefined ? '' : `?token=${token}`;
    return reachableAt(address).map((name) => `http://${isIP(name) === 6 ? `[${name}]` : name}:${port}${path}${query}`);
  };
  return {
    links: linksTo(main),
    speakerLinks: side ? linksTo(side) : [],
    local: isLoopback(address),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Viewers and speakers have separate limits on sockets, so speakers cannot crowd out the page that has Stop. */
function doorTo(page: PageFile, folder: string, access: Access, welcome?: Welcome): Door {
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: LONGEST_ORDER_BYTES,
    verifyClient: ({ req }, answer) => {
      const refusal = judge(req, folder + SOCKET_PATH, access);
      if (refusal) answer(false, refusal.status, refusal.text);
      else answer(sockets.clients.size < MOST_VIEWERS, 503, 'There are too many viewers. Close one.');
    },
  });
  return {
    page,
    path: folder || '/',
    access,
    upgrade: (request, stream, head) =>
      sockets.handleUpgrade(request, stream, head, (socket) => welcome?.(socket, queryOf(request))),
  };
}

const queryOf = ({ url = '' }: IncomingMessage): URLSearchParams => new URLSearchParams(url.split('?').at(1));

function judge(request: IncomingMessage, path: string, access: Access): { status: number; text: string } | undefined {
  const [asked] = (request.url ?? '').split('?');
  const refusal = refusalOf(request.headers, queryOf(request).get('token'), access);
  if (refusal || (asked === path && ['GET', 'HEAD'].includes(request.method ?? ''))) return refusal;
  return { status: 404, text: 'There is no such page. Use the address that reentry printed.' };
}

function respond(request: IncomingMessage, response: ServerResponse, { path, access, page }: Door): void {
  const refusal = judge(request, path, access);
  if (refusal) response.writeHead(refusal.status, PLAIN_TEXT).end(refusal.text);
  else if (!request.headers['accept-encoding']?.includes('gzip')) response.writeHead(200, page.headers).end(page.html);
  else response.writeHead(200, { ...page.headers, 'Content-Encoding': 'gzip' }).end(page.gzipped);
}

async function sendReport(response: ServerResponse, find: () => Promise<string | undefined>): Promise<void> {
  try {
    const file = createReadStream((await find()) ?? '');
    await once(file, 'open');
    pipeline(file, response.writeHead(200, REPORT_HEADERS), () => undefined);
  } catch {
    response
      .writeHead(404, PLAIN_TEXT)
      .end('That run has no report that can be read. Choose one from the list of runs.');
  }
}

async function listen(server: Server, name: string, host: string, wanted: number | undefined): Promise<AddressInfo> {
  if (host.trim() === '') throw new InputError('--host is empty. Give an address, or 0.0.0.0 for every network.');
  for (let port = wanted ?? DEFAULT_PORT; ; port++) {
    try {
      await once(server.listen(port, host), 'listening');
      return server.address() as AddressInfo;
    } catch (error) {
      if (codeOf(error) === 'EADDRINUSE' && wanted === undefined && port < DEFAULT_PORT + PORTS_TO_TRY) continue;
      throw new InputError(`The ${name} cannot listen on ${host}, port ${port}: ${listenTrouble(error)}.`);
    }
  }
}

function listenTrouble(error: unknown): string {
  const code = codeOf(error);
  if (code === 'EADDRINUSE')
    return 'another program has that port. Choose another with --port, or dashboard.port in the robot file';
  if (code === 'EACCES') return 'this user may not use that port. Choose one above 1023';
  const elsewhere = ['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN'].includes(code ?? '');
  return elsewhere ? "that is not this machine's address. --host 0.0.0.0 takes all that are" : fileTrouble(error);
}

/** On a camera's open Wi-Fi, anyone near could read the token as it is used. */
function reachableAt(address: string): string[] {
  if (address !== '0.0.0.0' && address !== '::') return [address];
  const cards = Object.values(networkInterfaces()).flatMap((list) => list ?? []);
  return [
    ...cards
      .filter((card) => card.family === 'IPv4' && !card.internal && !isOnCameraNetwork(card))
      .map((card) => card.address),
    '127.0.0.1',
  ];
}
