/** Tells systemd that the service is ready, alive, and in what state. See sd_notify(3). */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { exhaustMap, Subscription, timer } from 'rxjs';
import { messageOf } from '../common/errors.js';
import type { Service } from './service.js';

const LOOK_EVERY_MS = 1000;
const NOTIFY_PATIENCE_MS = 10_000;
/** So that one lost or late sign of life does no harm. */
const SIGNS_PER_WATCHDOG_PERIOD = 4;

/** Does nothing unless systemd is listening. A service that no longer takes orders stops feeding the watchdog. */
export function reportToSystemd(service: Pick<Service, 'status' | 'answers' | 'events$'>): Subscription {
  const { NOTIFY_SOCKET, WATCHDOG_USEC, WATCHDOG_PID = String(process.pid) } = process.env;
  if (!NOTIFY_SOCKET) return new Subscription();
  const watched = Number(WATCHDOG_USEC) > 0 && Number(WATCHDOG_PID) === process.pid;
  const signEveryMs = watched ? Number(WATCHDOG_USEC) / 1000 / SIGNS_PER_WATCHDOG_PERIOD : Infinity;
  let told: { readonly status: string; readonly timeMs: number } | undefined;
  let complaint: string | undefined;

  async function report(): Promise<void> {
    await service.answers();
    const { state, experiment, reason } = service.status();
    const status = [state, experiment, reason?.replace(/\s+/g, ' ')].filter(Boolean).join(': ');
    const timeMs = performance.now();
    if (status === told?.status && timeMs - told.timeMs < signEveryMs) return;
    const news = [...(told ? [] : ['READY=1']), ...(watched ? ['WATCHDOG=1'] : []), `STATUS=${status}`];
    try {
      // Node has no datagram sockets of the Unix kind, so systemd's own tool sends it. That takes NotifyAccess=all.
      await promisify(execFile)('systemd-notify', news, { env: process.env, timeout: NOTIFY_PATIENCE_MS });
      told = { status, timeMs };
    } catch (error) {
      const text = `Cannot report to systemd: ${messageOf(error).trim()}`;
      if (text !== complaint) service.events$.next({ kind: 'notice', text: (complaint = text) });
    }
  }
  return timer(0, Math.min(LOOK_EVERY_MS, signEveryMs)).pipe(exhaustMap(report)).subscribe();
}
