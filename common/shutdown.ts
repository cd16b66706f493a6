import { constants } from 'node:os';
import { Fault, messageOf } from './errors.js';
import { explanationOf } from './trouble.js';

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const SIGNAL_EXIT_BASE = 128;
/** How long winding down may take before the process ends anyway. */
const PATIENCE_MS = 15_000;

/**
 * Aborts on a signal that would end the process, or on an error that nothing caught, so that the command can stop the
 * wheels and save first. After an error, the reason is a `Fault`. A second signal ends the process at once.
 */
export function shutdownSignal(): AbortSignal {
  const controller = new AbortController();
  const windDown = (exitCode: number, reason: unknown): void => {
    process.exitCode = exitCode;
    controller.abort(reason);
    setTimeout(() => {
      const cause = reason instanceof Fault ? `${reason.message} ` : '';
      console.error(`error: ${cause}It had not wound down after ${PATIENCE_MS / 1000} s, so some work may be unsaved.`);
      process.exit();
    }, PATIENCE_MS).unref();
  };
  for (const signal of ENDING_SIGNALS) {
    process.on(signal, () => {
      // npm passes on the Ctrl-C that the terminal has already sent to us, so a repeat counts only after a moment.
      setTimeout(() => process.once(signal, () => process.exit()), 500).unref();
      windDown(SIGNAL_EXIT_BASE + constants.signals[signal], signal);
    });
  }
  process.on('uncaughtException', (error) => {
    if (process.env.REENTRY_DEBUG) console.error(error);
    const unexpected = `Stopped by an unexpected error: ${messageOf(error)}. Set REENTRY_DEBUG=1 to see where.`;
    windDown(1, new Fault(explanationOf(error) ?? unexpected));
  });
  return controller.signal;
}
