/**
 * A 64-bit Node reserves 10 GB of address space round each WebAssembly memory, which `ulimit -v` forbids. With this flag
 * it checks bounds instead, and computes the same bits. Node takes the flag only as it starts.
 */
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { ENDING_SIGNALS } from './shutdown.js';

const FLAG = '--disable-wasm-trap-handler';
const RESTARTED = 'REENTRY_RESTARTED';

function isLimited(): boolean {
  try {
    return /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'utf8'));
  } catch {
    return false;
  }
}

/** Calls `start` in a Node that can work under this process's limit: this one, or a child that stands in for it. */
export function withinAddressSpace(start: () => void): void {
  if (process.env[RESTARTED]) endWithParent();
  if (process.execArgv.includes(FLAG) || !isLimited()) start();
  else restart();
}

function restart(): void {
  // glibc would reserve 64 MB for each thread's allocations. The child feeds systemd's watchdog in this process's place.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env, WATCHDOG_PID: undefined, [RESTARTED]: '1' };
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    env,
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of ENDING_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => {
    if (signal === null) process.exit(code);
    if (signal === 'SIGTRAP' || signal === 'SIGABRT' || signal === 'SIGSEGV') {
      console.error(
        'error: Node crashed, most likely for want of address space. Raise `ulimit -v`, or use fewer --jobs.',
      );
      process.exit(1);
    }
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

/** Whoever kills the process that they started expects the wheels to stop. */
function endWithParent(): void {
  Reflect.deleteProperty(process.env, RESTARTED);
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
}
