import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Echo } from '../../drivers/devices.js';
import { Exporter } from '../../recording/export/exporter.js';
import type { Entry } from '../../recording/journal.js';
import { codecOf } from '../../recording/mcap/channels.js';
import { scratch } from '../support/cli.js';
import { read, rewrite } from './support.js';

const OLD = join(__dirname, '../fixtures/recording-v1.mcap');
const ECHOES: Echo[] = ['no echo', 0.437, 'stuck'];

const readingsIn = async (path: string) => (await read(path)).entries.filter((entry) => entry.topic === 'reading');

function exported(entries: Entry[]) {
  const folder = scratch();
  const exporter = new Exporter(folder);
  for (const entry of entries) exporter.add(entry);
  exporter.close();
  const [names, ...rows] = readFileSync(join(folder, 'readings.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  return { names, sonar: rows.map((row) => row[names.indexOf('sonar')]) };
}

test("a sonar's distances and words come back from a recording, and are exported", async () => {
  let count = 0;
  const path = await rewrite(OLD, (entry) =>
    entry.topic === 'reading' ? { ...entry, data: { ...entry.data, sonar: ECHOES[count++ % 3] } } : entry,
  );
  const readings = await readingsIn(path);
  expect(readings.slice(0, 3).map(({ data }) => data.sonar)).toEqual(ECHOES);
  expect(exported(readings).sonar.slice(0, 3)).toEqual(ECHOES.map(String));
});

test('a robot with no sonar has no such column, and a sonar leaves the schema as it is', async () => {
  const readings = await readingsIn(OLD);
  expect(exported(readings).names).not.toContain('sonar');
  const [{ data }] = readings;
  const codec = codecOf('reading');
  for (const sonar of ECHOES) expect(await codec.schema({ ...data, sonar })).toEqual(await codec.schema(data));
});
