/**
 * A 64-bit Node reserves 10 GB of address space round each WebAssembly memory, which `ulimit -v` forbids. With this flag
 * it checks bounds instead, and computes the same bits. Node takes the flag only as it starts.
 */
import { spawn } from 'node:child_process';
import { limitBytes } from '../common/process/address-space.js';
import { ENDING_SIGNALS } from '../common/process/shutdown.js';

const FLAG = '--disable-wasm-trap-handler';
const RESTARTED = 'REENTRY_RESTARTED';

/** Measured with Node 20 on x64: 4 GB hold four subjects at a time, and not six. */
const RESERVED_BYTES = { process: 1e9, job: 0.75e9 };
/** Longer than the child may take to wind down. */
const PATIENCE_MS = 18_000;

/** How many subjects may run at once under the limit. A Node that runs out of address space can deadlock. */
export function jobsThatFit(wanted: number, say: (text: string) => void): number {
  const most = Math.max(1, Math.floor((limitBytes() - RESERVED_BYTES.process) / RESERVED_BYTES.job));
  if (most < wanted) say(`\`ulimit -v\` leaves room for only ${most} of ${wanted} jobs at a time.`);
  return Math.min(wanted, most);
}

/** Calls `start` in a Node that can work under this process's limit: this one, or a child that stands in for it. */
export function withinAddressSpace(start: () => void): void {
  if (process.env[RESTARTED]) endWithParent();
  if (process.execArgv.includes(FLAG) || limitBytes() === Infinity) start();
  else restart();
}

function restart(): void {
  // glibc would reserve 64 MB for each thread's allocations. The child feeds systemd's watchdog in this process's place.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env, WATCHDOG_PID: undefined, [RESTARTED]: '1' };
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    env,
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of ENDING_SIGNALS) {
    process.on(signal, () => {
      child.kill(signal);
      setTimeout(() => child.kill('SIGKILL'), PATIENCE_MS);
    });
  }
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
