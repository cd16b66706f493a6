// Makes a fresh clone ready for `npm start` and `npm test`.
import './check-node.mjs';
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const installed = Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
  existsSync(`node_modules/${name}`),
);

// Installing also builds. Both print to standard error, which keeps `--json` output clean.
execSync(installed ? 'node scripts/build.mjs' : 'npm ci --include=dev', { stdio: ['ignore', 2, 2] });
