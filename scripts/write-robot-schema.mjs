// Rewrites the JSON Schema that editors check robot files against. Run `npm run build` first.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { editorSchema } from '../dist/drivers/robot-file/schema.js';

const filepath = 'calibration/robot.schema.json';
writeFileSync(filepath, await format(JSON.stringify(editorSchema()), { ...(await resolveConfig(filepath)), filepath }));
