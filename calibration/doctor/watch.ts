/** What the checks that open a device share. */
import { lastValueFrom, map, takeWhile, timeout, toArray, type Observable } from 'rxjs';
import { messageOf } from '../../common/errors.js';
import type { Sample } from '../../drivers/devices.js';
import { failed, type Check } from './check.js';

const PATIENCE_MS = 15_000;
/** Longer than the camera's driver takes to notice a frozen picture. */
const WATCH_MS = 2500;

export async function watch<S extends Sample, T>(samples$: Observable<S>, take: (sample: S) => T): Promise<T[]> {
  let firstMs: number | undefined;
  return lastValueFrom(
    samples$.pipe(
      takeWhile(({ timeMs }) => timeMs - (firstMs ??= timeMs) < WATCH_MS),
      map(take),
      toArray(),
      timeout({
        first: PATIENCE_MS,
        with: () => Promise.reject(new Error(`It gave too little in ${PATIENCE_MS / 1000} s.`)),
      }),
    ),
  );
}

export const perSecond = (samples: readonly unknown[]): number => Math.round((1000 * samples.length) / WATCH_MS);

/** A driver's message often names the command itself. */
export function failedWith(name: string, error: unknown, otherwise: string): Check {
  const detail = messageOf(error).replaceAll('\n', ' ');
  return failed(name, detail, /`(sudo [^`]+)`/.exec(detail)?.[1] ?? otherwise);
}
