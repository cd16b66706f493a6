// Rewrites what is made from the definitions of commands and keys. `npm run reference` builds first, and then runs this.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { editorSchema } from '../dist/drivers/robot-file/schema.js';
import { PAGES, withGenerated } from '../dist/scripts/reference/pages.js';

async function write(filepath, text) {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

await write('calibration/robot.schema.json', JSON.stringify(editorSchema()));
for (const [path, generate] of Object.entries(PAGES)) {
  await write(path, withGenerated(readFileSync(path, 'utf8'), generate()));
}
