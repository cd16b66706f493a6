/** What a robot's recording keeps, how much room that takes, and whether the disk has it. */
import { sum } from '../common/numbers.js';
import type { Anatomy } from '../brain/anatomy.js';
import { acuityOf, shrunkSize, TONES_RATE_HZ, type Acuity } from '../controller/run/acuity.js';
import { EmbodiedRun } from '../controller/run/embodied-run.js';
import type { Run } from '../controller/run/run.js';
import { FRAME } from '../drivers/camera/frame-format.js';
import { SOUND_WINDOW_MS } from '../drivers/devices.js';
import { freeBytesAt, RESERVE_BYTES } from './mcap/disk.js';
import { areasCalled, DEFAULT_LIMIT_MEGABYTES, type RecordingChoice } from './options.js';

const MICROPHONES_RATE_HZ = 48_000;
const LONG_LESSON_S = 1800;
/** The readings, the commands and the rest of the JSON. */
const TEXT_BYTES_PER_S = 30_000;
/** The share that is left after compression, in a cluttered and noisy room. */
const LEFT = { picture: 0.95, predictedPicture: 0.65, sound: 0.6, areas: 0.6, text: 0.3 };

/** The simulator gives no more than a brain uses, and a desk's computer has room to spare. */
export function acuityFor(run: Run, { recordAll }: RecordingChoice): Acuity {
  if (recordAll || !(run instanceof EmbodiedRun) || !run.realTime || run.platform.wheelless) return {};
  return acuityOf(run.experiment.model.name, run.blueprint.anatomy as Anatomy, run.areas);
}

/** Whether the brain uses every pixel of a frame, so that only prediction can make its pictures smaller. */
export const wantsPrediction = ({ retina }: Acuity): boolean => !!retina && shrunkSize(FRAME, retina).scale === 1;

/** Estimates for each second of a robot's run, before compression and after. */
export function bytesPerSecond(run: EmbodiedRun, choice: RecordingChoice): { raw: number; stored: number } {
  const { robot } = run.platform;
  const acuity = acuityFor(run, choice);
  const { width, height } = acuity.retina ? shrunkSize(FRAME, acuity.retina) : FRAME;
  const rateHz = { tones: TONES_RATE_HZ, nothing: 0, all: MICROPHONES_RATE_HZ }[acuity.hearing ?? 'all'];
  const areas = areasCalled(choice.recordAreas ?? [], run.areas);
  const cyclesPerS = 1000 / run.experiment.model.cycleMs;
  const parts = [
    [
      robot.has('camera') ? cyclesPerS * 3 * width * height : 0,
      wantsPrediction(acuity) ? LEFT.predictedPicture : LEFT.picture,
    ],
    [robot.has('microphones') ? (cyclesPerS * 2 * 4 * rateHz * SOUND_WINDOW_MS) / 1000 : 0, LEFT.sound],
    [cyclesPerS * sum(areas.map(({ rates, phases }) => rates.byteLength + (phases?.length ?? 0))), LEFT.areas],
    [TEXT_BYTES_PER_S, LEFT.text],
  ];
  return { raw: sum(parts.map(([bytes]) => bytes)), stored: sum(parts.map(([bytes, left]) => bytes * left)) };
}

export interface RoomNotice {
  readonly level: 'info' | 'warning';
  readonly text: string;
}

/** What to say before a robot's run that records into `folder`. One of a set number of cycles gets only a warning. */
export async function roomNotice(
  run: Run,
  folder: string,
  choice: RecordingChoice,
  disk: (folder: string) => Promise<number | undefined> = freeBytesAt,
): Promise<RoomNotice | undefined> {
  if (!(run instanceof EmbodiedRun) || !run.realTime || choice.record === false) return undefined;
  const { protocol, plan } = run;
  const cycles = Math.min(
    protocol.usualCycles === undefined ? Infinity : protocol.usualCycles * (1 - protocol.progress()),
    (plan.cycleLimit ?? Infinity) - run.cycles,
  );
  const notice = describeRoom({
    seconds: (cycles * run.experiment.model.cycleMs) / 1000,
    bytesPerS: bytesPerSecond(run, choice).stored,
    limitBytes: 1e6 * (choice.recordLimit ?? DEFAULT_LIMIT_MEGABYTES),
    freeBytes: await disk(folder),
  });
  return plan.cycleLimit === null || notice.level === 'warning' ? notice : undefined;
}

interface Room {
  /** Infinite if only its teacher ends the run. */
  readonly seconds: number;
  readonly bytesPerS: number;
  readonly limitBytes: number;
  readonly freeBytes: number | undefined;
}

function describeRoom({ seconds, bytesPerS, limitBytes, freeBytes }: Room): RoomNotice {
  const need = Number.isFinite(seconds)
    ? `The recording needs an estimated ${size(seconds * bytesPerS)}, for about ${duration(seconds)}.`
    : `The recording needs an estimated ${size(60 * bytesPerS)} a minute.`;
  const diskS = Math.max(0, (freeBytes ?? Infinity) - RESERVE_BYTES) / bytesPerS;
  const limitS = limitBytes / bytesPerS;
  const free = freeBytes === undefined ? 'The disk does not say what is free' : `The disk has ${size(freeBytes)} free`;
  const limit = `Its limit of ${megabytes(limitBytes)}`;
  const after = (timeS: number): string => (timeS > 0 ? `after an estimated ${duration(timeS)}` : 'at once');
  if (!Number.isFinite(seconds)) {
    const end =
      diskS < limitS ? `${free}, which ends it ${after(diskS)}.` : `${free}. ${limit} ends it ${after(limitS)}.`;
    return { level: diskS < Math.min(limitS, LONG_LESSON_S) ? 'warning' : 'info', text: `${need} ${end}` };
  }
  const verdict =
    diskS < seconds
      ? `${free}, which is too little, and would end it ${after(diskS)}. Free some space, or add --no-record.`
      : `${free}${freeBytes === undefined ? '' : ', which is enough'}.`;
  const cut = limitS < seconds ? [`${limit} would end it ${after(limitS)}. --record-limit raises that.`] : [];
  if (Math.min(diskS, limitS) >= seconds) return { level: 'info', text: `${need} ${verdict}` };
  return { level: 'warning', text: [need, verdict, ...cut, 'The run itself goes on to its end.'].join(' ') };
}

const megabytes = (bytes: number): string => `${(bytes / 1e6).toLocaleString('en')} MB`;

function size(bytes: number): string {
  const rounded = Number(bytes.toPrecision(2));
  return rounded < 1e10 ? megabytes(rounded) : `${(rounded / 1e9).toLocaleString('en')} GB`;
}

function duration(seconds: number): string {
  const [count, unit] =
    seconds < 120 ? [seconds, 'second'] : seconds < 3 * 3600 ? [seconds / 60, 'minute'] : [seconds / 3600, 'hour'];
  const whole = Math.max(1, Math.round(count));
  return `${whole.toLocaleString('en')} ${unit}${whole === 1 ? '' : 's'}`;
}
