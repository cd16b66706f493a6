/** How much address space this process may take. Only Linux says, in the files of proc(5). Elsewhere it is Infinity. */
import { readFileSync } from 'node:fs';

function found(path: string, pattern: RegExp): string | undefined {
  try {
    return pattern.exec(readFileSync(path, 'utf8'))?.[1];
  } catch {
    return undefined;
  }
}

/** That of `ulimit -v`. */
export function limitBytes(): number {
  return Number(found('/proc/self/limits', /^Max address space +(\d+)/m) ?? Infinity);
}

/** The stack lies at the top of what the kernel offers, which on a Raspberry Pi 4 is 512 GB. */
export function addressSpaceBytes(): number {
  const stackEnd = found('/proc/self/maps', /^\w+-(\w+) .*\[stack\]$/m);
  return Math.min(limitBytes(), stackEnd === undefined ? Infinity : parseInt(stackEnd, 16));
}
