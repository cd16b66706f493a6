import { execFile, spawnSync, type ExecFileOptions } from 'node:child_process';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../common/errors.js';
import { packagePath } from '../../common/files.js';

/** Debian's, which sees the packages that apt installs. */
export const DEBIAN_PYTHON = '/usr/bin/python3';
/** Holds the peers' conda environment, and what they compile. */
export const CACHE = join(homedir(), '.cache/reentry');
export const PYTHON = process.env.PYTHON ?? join(CACHE, 'peers/bin/python');

const PROBES = {
  gcc: ['gcc', '--version'],
  'g++': ['g++', '--version'],
  'libopencv-dev': ['test', '-e', '/usr/include/opencv4/opencv2/video/tracking.hpp'],
  make: ['make', '--version'],
  'python3-scipy': [DEBIAN_PYTHON, '-c', 'import scipy'],
  ffmpeg: ['ffmpeg', '-version'],
  socat: ['socat', '-V'],
  chromium: ['chromium', '--version'],
  'alsa-utils': ['arecord', '--version'],
};

export type DebianPackage = keyof typeof PROBES;

export function isInstalled(name: DebianPackage): boolean {
  const [program, ...args] = PROBES[name];
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

export function requirePackages(names: readonly DebianPackage[]): void {
  const missing = [...new Set(names)].filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  throw new InputError(
    `The benchmark needs more programs. Run \`sudo apt install ${missing.join(' ')}\`, or name only the sections that do without: see --help.`,
  );
}

export function requirePythonPeers(modules: readonly string[]): void {
  const probe = 'import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))';
  if (spawnSync(PYTHON, ['-c', probe, ...modules], { stdio: 'ignore' }).status === 0) return;
  throw new InputError(
    `${PYTHON} is missing, or lacks one of ${[...new Set(modules)].join(', ')}. Install them as bench/README.md says, or set PYTHON to a Python that has them.`,
  );
}

/** Its standard output. A failure's message holds its standard error. */
export async function output(program: string, args: readonly string[], options: ExecFileOptions = {}): Promise<string> {
  return (await promisify(execFile)(program, args, { ...options, encoding: 'utf8' })).stdout;
}

/** The built `reentry` command. */
export const MAIN = packagePath('dist/cli/main.js');

/** From the start of a Node process to its end. Loading extra certificates would slow every start, and hide ours. */
export async function timeNode(args: readonly string[], cwd: string): Promise<{ tookMs: number; printed: string }> {
  const beganMs = performance.now();
  const printed = await output(process.execPath, args, {
    cwd,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
  });
  return { tookMs: performance.now() - beganMs, printed };
}
