import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { chromium, type Browser } from 'playwright-core';
import { packagePath } from '../../common/files.js';
import { decodeBrain, encodeBrain } from '../../recording/brain-file.js';
import { reentry, scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';

const CORE = ['controller', 'experiments', 'reflexes', 'simulator', 'brain'];
/** With no stand-ins and no externals, so any module of Node's fails the build. */
const FOR_A_BROWSER = { bundle: true, platform: 'browser', write: false, logLevel: 'silent' } as const;
const digest = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

test('every file of the core bundles for a browser', () => {
  const files = CORE.flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' }).map((name) => `./${folder}/${name}`),
  ).filter((path) => /(?<!\.d)\.ts$/.test(path) && !path.startsWith('./brain/kernels'));
  const contents = files.map((path, i) => `export * as file${i} from '${path}';`).join('\n');
  const { metafile } = buildSync({ ...FOR_A_BROWSER, stdin: { contents, resolveDir: packagePath() }, metafile: true });
  expect(Object.keys(metafile.inputs)).toContain('controller/run/loop.ts');
  expect(Object.values(metafile.outputs).flatMap(({ imports }) => imports)).toEqual([]);
});

describeWith('chromium')('the core in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  });
  afterAll(() => browser.close());

  test.each([['binding', { room: 'ordinary' }], ['conditioning', {}]])('%s %j gives the bits that Node gives', async (name, options) => {
    const [seed, cycles, out] = [7, 150, scratch()];
    const flags = Object.entries({ ...options, seed, cycles, out }).flatMap(([key, value]) => [`--${key}`, `${value}`]);
    const inNode = JSON.parse((await reentry('run', name, ...flags, '--json')).stdout);
    const brainInNode = readFileSync(join(out, 'brain.bin'));

    const page = await browser.newPage();
    const entryPoints = [join(__dirname, 'in-a-page.ts')];
    const [bundle] = buildSync({ ...FOR_A_BROWSER, entryPoints, globalName: 'core' }).outputFiles;
    await page.addScriptTag({ content: bundle.text });
    const kernels = readFileSync(packagePath('dist/brain/kernels.wasm'), 'base64');
    const args = JSON.stringify([kernels, name, options, seed, cycles]);
    const { saved, result } = JSON.parse(await page.evaluate(`core.runSubject(...${args})`), (_, value) =>
      value?.base64 === undefined ? value : Buffer.from(value.base64, 'base64'),
    );

    expect(saved.run.cycles).toBe(cycles);
    expect(saved.run).toEqual(decodeBrain(brainInNode, out).run);
    expect(digest(encodeBrain(saved))).toBe(digest(brainInNode));
    expect(result).toEqual(inNode.result);
  });
});
