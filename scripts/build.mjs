// Compiles the kernels, the TypeScript and the two pages into dist/. Types are checked by `npm run typecheck`.
import './check-node.mjs';
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { buildPages } from './build-pages.mjs';
import { sourceDigest } from './source-digest.mjs';

const KERNELS = ['brain/kernels', 'simulator/kernels'];
const WASM = 'dist/brain/kernels.wasm';
/** Robots' systemd units, and their owners' scripts, start the command by this name. */
const FORWARDER = 'dist/controller/main.js';
/** The digest of the sources that dist/ was built from. */
const STAMP = 'dist/.sources';

const sources = sourceDigest();
if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sources) process.exit();
rmSync(STAMP, { force: true });

const run = (script, args) => execFileSync(process.execPath, [`node_modules/${script}`, ...args], { stdio: 'inherit' });
const changedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const kernelSources = KERNELS.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
);
if (kernelSources.some((path) => changedMs(path) > changedMs(WASM))) {
  // No relaxed SIMD: its fused multiply-add rounds differently on x64 and arm64.
  // Warning 112 is about passing vectors to JavaScript, which no kernel does.
  const flags =
    '-O3 --converge --enable simd --runtime stub --noAssert --importMemory --maximumMemory 65536 --use abort= --disableWarning 112';
  run('assemblyscript/bin/asc.js', [
    ...KERNELS.map((folder) => `${folder}/index.ts`),
    '--outFile',
    WASM,
    ...flags.split(' '),
  ]);
}
// A module says whether its memory is shared, by one bit after the import's name and kind. The code is the same.
const kernels = readFileSync(WASM);
const MEMORY_IMPORT = '\x03env\x06memory\x02';
kernels[kernels.indexOf(MEMORY_IMPORT) + MEMORY_IMPORT.length] |= 2;
writeFileSync('dist/brain/kernels-shared.wasm', kernels);
run('typescript/bin/tsc', ['--noCheck']);
buildPages(WASM);
// tsc leaves behind what it made of a file that has since moved, and that would be packed and deployed.
for (const name of readdirSync('dist', { recursive: true })) {
  const source = name.replace(/\.(js|d\.ts)$/, '.ts');
  if (source !== name && !existsSync(source) && `dist/${name}` !== FORWARDER) rmSync(`dist/${name}`, { force: true });
}
writeFileSync(FORWARDER, "#!/usr/bin/env node\nrequire('../cli/main.js');\n");
for (const path of ['dist/cli/main.js', FORWARDER]) chmodSync(path, 0o755);
writeFileSync(STAMP, sources);
