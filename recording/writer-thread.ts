/** The other end of recorder.ts: it encodes, compresses and writes. */
import { on } from 'node:events';
import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { fileTrouble } from '../common/trouble.js';
import type { Entry } from './journal.js';
import type { Opening } from './manifest.js';
import { RecordingWriter, type WriterSettings } from './mcap/writer.js';

export interface WriterSetup {
  readonly settings: WriterSettings;
  readonly opening: Opening;
  readonly realTime: boolean;
}
export type WriterRequest = readonly Entry[] | 'end';
/** An object is the last answer. Its `trouble` says why the recording stopped early, to follow a colon. */
export type WriterAnswer = 'written' | { readonly trouble: string | undefined };

const NICENESS = 10;

async function serve(port: MessagePort, { settings, opening, realTime }: WriterSetup): Promise<string | undefined> {
  const writer = await RecordingWriter.open(settings, opening);
  // On Linux a priority belongs to one thread, so the brain and the reflexes then go first.
  if (process.platform === 'linux') setPriority(Math.max(NICENESS, getPriority()));
  let shortage: string | undefined;
  for await (const [request] of on(port, 'message') as AsyncIterable<[WriterRequest]>) {
    if (request === 'end') break;
    for (const entry of request) if (!(shortage ??= await writer.shortage())) await writer.add(entry);
    if (shortage) break;
    if (realTime) await writer.secure();
    port.postMessage('written' satisfies WriterAnswer);
  }
  await writer.end();
  return shortage;
}

if (parentPort) {
  const port = parentPort;
  void serve(port, workerData as WriterSetup)
    .catch(fileTrouble)
    .then((trouble) => port.postMessage({ trouble } satisfies WriterAnswer));
}
