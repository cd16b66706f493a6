import { join, resolve } from 'node:path';
import type { Picture } from '../../brain/brain.js';
import { CHANNELS, Eye } from '../../brain/senses/eye.js';
import { inspect, INSPECTION_KEY } from '../../brain/senses/inspection.js';
import { writeAtomically } from '../../common/files.js';
import { mean } from '../../common/numbers.js';
import { readImage } from '../../drivers/camera/files/image-file.js';
import { ONLY_CARDS } from '../../experiments/guidance.js';
import { concluded } from '../../experiments/report/answer.js';
import { percent } from '../../experiments/report/report.js';
import { pictureTile } from '../../experiments/report/tiles.js';
import { DEFAULT_SEED } from '../../experiments/startable.js';
import { openRunFolder, RUN_FILES } from '../../recording/run-folder.js';
import { findingLines, printResult, say } from '../../common/process/terminal.js';

const BAR_LENGTH = 30;
/** The pixels that one letter of the sketch stands for. A letter is twice as tall as it is wide. */
const LETTER = { width: 2, height: 4 };

interface LookFlags {
  readonly out?: string;
  readonly seed?: number;
  readonly senses?: string;
  readonly json?: boolean;
}

export async function lookCommand(path: string, { out, seed = DEFAULT_SEED, senses, json }: LookFlags): Promise<void> {
  const picture = await readImage(path);
  const eye = new Eye(senses === 'fixed' ? 'fixed' : 'opponent');
  const { picture: kept, shares, warnings } = inspect(picture, eye);
  const means = CHANNELS.map((channel) => [channel, mean(eye.maps[channel])] as const);
  const largest = Math.max(Number.EPSILON, ...means.map(([, activity]) => activity));
  const findings = means.map(([label, activity]) => ({
    label,
    value: `${activity.toFixed(3)} ${'█'.repeat(Math.round((BAR_LENGTH * activity) / largest))}`.trimEnd(),
  }));
  const text = [
    `Mean activity of V1, on the 4:3 middle of ${path}`,
    findingLines(findings),
    `The eye kept ${percent(shares.kept)} of the picture (R, G), and threw away ${percent(shares.thrownAway)} that is red or green (·).`,
    sketch(kept),
    ...warnings,
    `${ONLY_CARDS} Then add --brain FILE here.`,
  ].join('\n\n');
  if (json) say(ONLY_CARDS);
  const seen = { channels: Object.fromEntries(means), shares, warnings };
  if (out === undefined) {
    printResult(json, seen, text);
    return;
  }

  await openRunFolder({ experiment: 'look' }, out);
  const { compareModels } = await import('../../experiments/compare-groupings.js');
  const { reportPage } = await import('../../recording/report/page.js');
  const { result, report: draft } = compareModels(picture, seed);
  const report = concluded(draft, 'finished');
  const summary = { ...seen, seed, ...result };
  const tiles = [pictureTile('the picture', picture), pictureTile('what the eye made of it', kept)];
  const eyeFigure = { kind: 'tiles', large: true, title: 'What the eye kept', caption: INSPECTION_KEY, tiles } as const;
  const reportPath = resolve(join(out, RUN_FILES.report));
  await writeAtomically(join(out, RUN_FILES.result), `${JSON.stringify(summary, null, 2)}\n`);
  await writeAtomically(
    reportPath,
    reportPage({ ...report, figures: [eyeFigure, ...report.figures] }, `${path}, seed ${seed}.`),
  );
  const models = `${report.question}\n${report.answer}\n\nAgreement within a shape against between shapes\n\n${findingLines(report.findings)}`;
  printResult(json, summary, `${text}\n\n${models}\n\nReport: ${reportPath}`);
  if (json) say(`Report: ${reportPath}`);
}

/** An inspection's picture in letters, by each pixel's strongest channel. */
function sketch({ width, height, rgb }: Picture): string {
  const letterAt = (column: number, row: number): string => {
    const at = 3 * ((row + 0.5) * LETTER.height * width + column * LETTER.width);
    const pixel = [...rgb.subarray(at, at + 3)];
    return pixel[0] === pixel[2] ? ' ' : 'RG·'[pixel.indexOf(Math.max(...pixel))];
  };
  return framed(width / LETTER.width, height / LETTER.height, letterAt);
}

export function framed(columns: number, rowCount: number, letterAt: (column: number, row: number) => string): string {
  const rows = Array.from({ length: rowCount }, (_, row) =>
    Array.from({ length: columns }, (_, column) => letterAt(column, row)).join(''),
  );
  return [`┌${'─'.repeat(columns)}┐`, ...rows.map((row) => `│${row}│`), `└${'─'.repeat(columns)}┘`]
    .map((line) => `  ${line}`)
    .join('\n');
}
