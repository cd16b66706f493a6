// johnny-five lists serialport 8, which downloads or compiles as it installs, and which a board that is given its own
// `io` never loads. `overrides` keeps it out of a checkout. For an installed package, johnny-five is bundled without
// that list, or a user's `npm ci` would find serialport 8 missing from their lock file.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';

const MANIFEST = 'node_modules/johnny-five/package.json';

const manifest = JSON.parse(readFileSync(MANIFEST, 'utf8'));
if (manifest.optionalDependencies) {
  delete manifest.optionalDependencies;
  writeFileSync(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
}
// Its timer is bundled too, and comes with 300 kB of screenshots.
rmSync('node_modules/nanotimer/test', { recursive: true, force: true });
