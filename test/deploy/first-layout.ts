import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';

/** Where release 0.1.0 has a file of dist/: the command and deploy are inside controller/. */
const placeOf = (name: string) => name.replace(/^cli\//, 'controller/').replace(/^deploy\//, 'controller/deploy/');

/** Copies an installed package, laid out as 0.1.0 is in every path that a unit, a launcher or a deploy names. */
export function copyInFirstLayout(installed: string, copy: string) {
  cpSync(installed, copy, { recursive: true });
  const dist = join(copy, 'dist');
  const names = readdirSync(dist, { recursive: true, encoding: 'utf8' });
  for (const name of names.filter((name) => /^(cli|deploy)\/.*\.js$/.test(name))) {
    const place = placeOf(name);
    const code = readFileSync(join(dist, name), 'utf8')
      .replace(/"(\.\.?\/[^"]+\.js)"|'(\.\.?\/[^']+\.js)'/g, (_, a, b) => {
        return `"./${posix.relative(dirname(place), placeOf(posix.join(name, '..', a ?? b)))}"`;
      })
      .replaceAll('dist/deploy/', 'dist/controller/deploy/');
    mkdirSync(dirname(join(dist, place)), { recursive: true });
    writeFileSync(join(dist, place), code);
  }
  for (const folder of ['cli', 'deploy']) rmSync(join(dist, folder), { recursive: true });
}
