import { readdirSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { packagePath } from '../../common/files.js';

const CORE = ['controller', 'experiments', 'reflexes', 'simulator', 'brain'];
/** With no stand-ins and no externals, so any module of Node's fails the build. */
const FOR_A_BROWSER = { bundle: true, platform: 'browser', write: false, logLevel: 'silent' } as const;

test('every file of the core bundles for a browser', () => {
  const files = CORE.flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' }).map((name) => `./${folder}/${name}`),
  ).filter((path) => /(?<!\.d)\.ts$/.test(path) && !path.includes('/kernels/'));
  const contents = files.map((path, i) => `export * as file${i} from '${path}';`).join('\n');
  const { metafile } = buildSync({ ...FOR_A_BROWSER, stdin: { contents, resolveDir: packagePath() }, metafile: true });
  expect(Object.keys(metafile.inputs)).toContain('controller/run/loop.ts');
  expect(Object.values(metafile.outputs).flatMap(({ imports }) => imports)).toEqual([]);
});
