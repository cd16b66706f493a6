import { flagName } from '../../../experiments/options.js';
import type { Startable } from '../../../experiments/startable.js';

/** A refusal names options by their flags, which a form does not show. This names them by their labels. */
export function inFormWords(refusal: string, { options, wording }: Startable): string {
  const byFlag = new Map(Object.entries(options).map(([name, option]) => [flagName(name, option), wording[name]]));
  return refusal
    .replace(/(--[a-z][a-z\d-]*)(?: ([a-z][a-z-]*))?/g, (whole, flag: string, next: string | undefined) => {
      const { label, choices = {} } = byFlag.get(flag) ?? {};
      if (label === undefined) return whole;
      if (next === undefined) return `“${label}”`;
      return Object.hasOwn(choices, next) ? `“${label}: ${choices[next] ?? next}”` : `“${label}” ${next}`;
    })
    .replace(/Leave out (?=“)/g, 'Undo your change to ')
    .replace(/Add (?=“)/g, 'Choose ');
}
