import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { reentry, reentryJson, scratch } from '../support/cli.js';

const GALLERY = `export default {
  name: 'gallery', cycles: 12, room: 'black', pictures: ['./later.png'],
  arena: { sizeM: [3, 2], things: [{ picture: './first.png', sizeM: 0.6, xM: 1, yM: 0 }] },
  brain: { engine: 'rate', areas: { Eye: { rows: 6, columns: 8, sees: 'red', drive: 'mean' }, Whiskers: { columns: 8, feels: 'obstacles' } } },
  conditions({ cycle, arrange }) {
    if (cycle === 3) arrange({ robot: { xM: 0.48 } });
    if (cycle === 8) arrange({ things: [{ picture: './later.png', sizeM: 0.6, xM: 1, yM: 0 }], robot: { xM: 0 } });
  },
  act: ({ Eye }) => ({ forwardMps: 0.1, turnRadPerS: Eye / 10 }),
  observe: ({ cycle, drives }) => ({ [cycle < 8 ? 'first' : 'later']: drives.Eye }),
}`;

test("a script's pictures come from its folder, and its run resumes and replays after they have gone", async () => {
  const folder = scratch();
  const [file, whole, parts] = ['gallery.mjs', 'whole', 'parts'].map((name) => join(folder, name));
  const pictures = Object.entries({ first: 'grey', later: 'red' }).map(([name, background]) => ({
    path: join(folder, `${name}.png`),
    image: sharp({ create: { width: 8, height: 8, channels: 4, background } }),
  }));
  writeFileSync(file, GALLERY);
  for (const { path, image } of pictures) await image.toFile(path);
  const [{ result }] = await Promise.all([
    reentryJson('run', file, '--out', whole),
    reentryJson('run', file, '--out', parts, '--cycles', '5'),
  ]);
  expect(result.later).toBeGreaterThan(0.02 + 3 * result.first);

  for (const { path } of pictures) rmSync(path);
  const [replayed] = await Promise.all([
    reentry('replay', whole, '--experiment', file),
    reentryJson('run', file, '--resume', parts),
  ]);
  expect(replayed).toMatchObject({ code: 0 });
  expect(readFileSync(join(parts, 'brain.bin')).equals(readFileSync(join(whole, 'brain.bin')))).toBe(true);
});

test("the manual's forager finds its food", async () => {
  const manual = readFileSync(join(__dirname, '../../docs/extend/experiments.md'), 'utf8');
  const file = join(scratch(), 'forage.mjs');
  writeFileSync(file, /```js title="forage.mjs"\n(.*?)```/s.exec(manual)![1]);
  expect((await reentryJson('run', file)).result.meals).toBeGreaterThanOrEqual(3);
});
