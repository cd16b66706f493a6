import type { ServiceEvent } from './service.js';

/** An event as the console and the log show it: a word that says what happened, then words or JSON. */
export function describeEvent(event: ServiceEvent): string {
  switch (event.kind) {
    case 'state': {
      const { state, experiment, reason } = event.status;
      const detail = state === 'running' ? experiment : state === 'idle' ? null : reason;
      return detail === null ? state : `${state} ${detail}`;
    }
    case 'notice':
    case 'failed':
      return `${event.kind} ${event.text}`;
    case 'finished': {
      const { experiment, cycles, completed, result } = event.summary;
      const scores = Object.entries(result).filter(([, value]) => value === null || typeof value !== 'object');
      const brief = { experiment, cycles, completed, result: Object.fromEntries(scores), folder: event.folder };
      return `finished ${JSON.stringify(brief)}`;
    }
    case 'calibrated': {
      const { completed, saved, steps } = event.report;
      const refused = steps.filter(({ outcome }) => outcome === 'refused').map(({ step }) => step);
      return `calibrated ${JSON.stringify({ completed, saved, refused })}`;
    }
  }
}
