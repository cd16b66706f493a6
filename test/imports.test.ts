import { execFileSync } from 'node:child_process';
import { packagePath } from '../common/files.js';

/** A file, a line in it, and what the linter says of that. */
const CASES: [string, string, RegExp | undefined][] = [
  ['controller/run/loop.ts', "import '../../recording/recorder.js';", /controller\/ may import nothing from recording/],
  ['brain/brain.ts', "import type { Frame } from '../drivers/devices.js';", /nothing from drivers/],
  ['deploy/unit.ts', "await import('../service/service.js');", /nothing from service/],
  ['library/index.ts', "export * from '../test/rig/rig.js';", /nothing from test/],
  ['reflexes/gaze.ts', "import { poll } from '../drivers/polled-sensor.js';", /only types/],
  ['reflexes/gaze.ts', "import type { Frame } from '../drivers/devices.js';", undefined],
  ['experiments/grouping/view.ts', "import '../contours/figures.js';", /grouping and experiments.contours import each/],
  ['common/errors.ts', "import './files.js';", /import each other/],
  ['simulator/world.ts', "import { join } from 'path';", /may not import path/],
  ['experiments/options.ts', "import '../common/folders.js';", /folders.ts, which needs Node/],
  ['controller/run/run.ts', 'setImmediate(f);', /'setImmediate'/],
  ['calibration/corrector.ts', 'Buffer.alloc(1);', /'Buffer'/],
  ['recording/recorder.ts', "import 'node:fs'; Buffer.alloc(1);", undefined],
];

// In a process of its own, since the rules are an ES module.
const LINT = `
  import { Linter } from 'eslint';
  import typescript from 'typescript-eslint';
  import { importRules } from './scripts/import-rules.mjs';
  const config = [typescript.configs.base, ...importRules];
  const said = JSON.parse(process.argv[1]).map(([file, line]) => new Linter().verify(line, config, file)[0]?.message);
  console.log(JSON.stringify(said));`;

test("the linter refuses imports from above, circles, and anything of Node's in the core", () => {
  const args = ['--input-type=module', '-e', LINT, JSON.stringify(CASES)];
  const said = JSON.parse(execFileSync(process.execPath, args, { cwd: packagePath(), encoding: 'utf8' }));
  expect(said).toEqual(CASES.map(([, , complaint]) => (complaint ? expect.stringMatching(complaint) : null)));
});
