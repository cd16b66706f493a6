/** All that passes between the dashboard and its page. The page bundles this file, so it may use nothing of Node's. */
import type { BrainSize, Picture } from '../brain/brain.js';
import type { Echo } from '../drivers/devices.js';
import type { Guidance } from '../experiments/guidance.js';
import type { Startable } from '../experiments/startable.js';
import type { Report } from '../experiments/report/report.js';
import type { FloorPlan, Pose } from '../simulator/world.js';
import type { Mode } from '../controller/robot/state-machine.js';

export const SOCKET_PATH = '/live';
/** The speaker's page. Its socket is at `SOCKET_PATH` under it, with `?wall=`. */
export const SPEAKER_PATH = '/speaker';
/** An earlier run's report is at `RUNS_PATH/NAME/report.html`. The socket of its replay is `SOCKET_PATH?replay=NAME`. */
export const RUNS_PATH = '/runs';
/** The code that closes a replay's socket when the reason is for the user to read. */
export const REPLAY_ENDED = 4000;
/** How many cycles the traces look back. */
export const HISTORY_CYCLES = 240;

/** As JSON text. `next` says that an update has been drawn. A null speed is as fast as the processor allows. */
export type Order =
  | { readonly order: 'next' | 'stop' | 'pause' | 'resume' | 'calibrate' | 'let-go' | 'done' }
  | { readonly order: 'reward' | 'yes' | 'not-that' | 'proceed' }
  | { readonly order: 'drive'; readonly forward: number; readonly turn: number; readonly seenMs: number }
  | {
      readonly order: 'start';
      readonly experiment: string;
      readonly words: readonly string[];
      /** A real robot then shows what must be set up, and waits for the order to resume. */
      readonly briefFirst?: boolean;
    }
  | { readonly order: 'speed'; readonly speed: number | null }
  | { readonly order: 'seek'; readonly progress: number };

export interface Setup {
  /** `desk` is a computer's own camera, with no wheels. `footage` is pictures from a file, in the camera's place. */
  readonly place: 'simulator' | 'robot' | 'desk' | 'footage' | 'replay';
  /** Empty if nothing can be started from here. */
  readonly offers: readonly Offer[];
  /** Whether it can be driven by hand while it is idle. */
  readonly drivable?: boolean;
  /** Only under `serve`. */
  readonly service?: ServiceView;
}

export interface Offer extends Startable {
  /** Options that this robot needs, and that a start must therefore begin with. */
  readonly words?: readonly string[];
}

export type Job = 'drive' | 'teach' | 'follow' | 'run';

export interface ServiceView {
  /** Why a job is not offered. */
  readonly whyNot: Readonly<Partial<Record<Job, string>>>;
  /** The experiments that this robot cannot do. */
  readonly withheld: readonly { readonly name: string; readonly why: string }[];
  /** The run whose brain would follow. */
  readonly taughtIn: string | null;
  /** The newest first. */
  readonly runs: readonly EarlierRun[];
  /** How many older ones are not listed. */
  readonly unlisted: number;
  readonly folder: string;
}

export interface EarlierRun {
  /** Its folder's. */
  readonly name: string;
  /** What was run, in a few words. */
  readonly title: string;
  readonly answer: string;
  /** Since 1970. */
  readonly savedMs: number;
  readonly hasReport: boolean;
  readonly hasRecording: boolean;
}

export const WALLS = [1, 2] as const;
export type Wall = (typeof WALLS)[number];

/** What Darwin VIII's ear listens for. The ear's own constants would bring its kernels into the page. */
export const PULSED_TONE = { frequencyHz: 3200, pulseS: 0.003, periodS: 0.1 };

/** All that a speaker is sent, as text. It is repeated, and a speaker that hears no more falls silent. */
export type Cue = 'sound' | 'silence';
export const CUE_EVERY_MS = 100;
export const CUE_LASTS_MS = 400;

export interface SpeakersView {
  /** Where a phone opens the speaker's page. */
  readonly links: readonly string[];
  /** Whether the address works only on this computer. */
  readonly local: boolean;
  readonly connected: readonly Wall[];
  readonly due: Wall | null;
  /** The wall that is due, if it has no speaker and nobody rewards by hand. */
  readonly missing: Wall | null;
}

export const ONLY_LOCAL = 'Only this computer can open that address. For a phone, add --host 0.0.0.0.';
export const noSpeakerAt = (wall: Wall): string =>
  `The tone is due at wall ${wall}, which has no speaker. Open the speaker's page on a phone there.`;

export const PAUSED_HERE = 'It was paused from the dashboard.';

export interface Status {
  /** While it is `waiting`, the order to resume starts what has been prepared. */
  readonly state: Mode | 'waiting';
  readonly reason: string | null;
  /** A word to show in place of the state, where that alone would mislead. */
  readonly label?: string;
  /** What a person must do. It stays until they resume, or where nothing waits for them, until the order `done`. */
  readonly instruction?: string;
  /** This is the last update, and the socket will close on purpose. */
  readonly last?: true;
}

export interface AreaShape {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  readonly phased: boolean;
}

/** The brain on show. A new one starts every trace afresh. */
export interface RunView {
  readonly experiment: string;
  readonly seed: number;
  readonly size: BrainSize;
  /** Null for a network alone. */
  readonly model: { readonly name: string; readonly cycleMs: number } | null;
  readonly areas: readonly AreaShape[];
}

/** One projection of the brain on show. */
export interface ProjectionView {
  /** Each is an area, or a family of areas. */
  readonly from: string;
  readonly to: string;
  readonly name: string;
  readonly learns: boolean;
  /** The areas whose activity scales its learning, if a brain table names any. */
  readonly modulators?: readonly string[];
  readonly inhibits: boolean;
  /** 0 if it is cut, whether by hand, by a lesion or by a brain table. */
  readonly gain: number;
  /** The shares of its synapses that are now stronger than any was at birth, and weaker. */
  readonly stronger: number;
  readonly weaker: number;
}

export interface Legend {
  /** One for each of the floor plan's landmarks. */
  readonly names: readonly string[];
  readonly robot: {
    readonly build: 'kit' | 'full' | 'gripper';
    readonly halfLengthM: number;
    readonly halfWidthM: number;
    readonly cameraAheadM: number;
    readonly halfViewRad: number;
    /** How far a camera that looks down can see. Null for one that sees the walls. */
    readonly sightM: number | null;
  };
}

/** What reached the brain's hearing areas in the last cycle, and on which sides. A teacher's key reaches them too. */
export interface Heard {
  readonly what: 'tone' | 'sound' | 'reward' | 'fading' | 'nothing';
  readonly left: boolean;
  readonly right: boolean;
}

export interface Activity {
  readonly cycle: number;
  readonly stage: string;
  readonly progress: number;
  /** In the order of the subject's areas. Rates run from 0 to 255. */
  readonly areas: readonly { readonly rates: Uint8Array; readonly phases?: Uint8Array }[];
}

export interface Hearing {
  readonly rms: number;
  readonly frequencyHz: number;
  /** The loudest few milliseconds, from −1 to 1. */
  readonly wave: readonly number[];
}

export interface Sensor {
  readonly volts: number;
  /** Whether it has passed its calibrated threshold. */
  readonly tripped: boolean;
}

/** A part that is not fitted, or has said nothing yet, is null. */
export interface BodyView {
  readonly camera: Picture | null;
  /** What the opponent eye kept of it. Null for a brain with another eye. */
  readonly eye: { readonly picture: Picture; readonly caption: string } | null;
  readonly ears: { readonly left: Hearing; readonly right: Hearing } | null;
  /** Null for a brain without ears, and on a real robot that is between runs or paused. */
  readonly heard: Heard | null;
  /** The sides on which the reflexes take the way to be blocked, from the front anticlockwise. */
  readonly blocked: readonly boolean[];
  /** From the front anticlockwise. */
  readonly ring: readonly (Sensor | null)[];
  /** In place of the rangers' volts, on a body that measures distances. */
  readonly ranges: readonly ({ readonly metres: number; readonly tripped: boolean } | null)[];
  readonly sonar: Echo | null;
  readonly floor: Sensor | null;
  readonly beam: Sensor | null;
  readonly conductivity: Sensor | null;
  /** The true sides' duties, positive forward. */
  readonly wheels: { readonly left: number; readonly right: number };
  /** What those come to, as shares of the top speed: a weak motor gets more power for the same speed. */
  readonly speeds: { readonly left: number; readonly right: number };
  /** How far the head is turned to the left. */
  readonly panRad: number;
  /** From 0, open, to 1. */
  readonly closure: number | null;
}

export interface LogEntry {
  readonly level: 'info' | 'warning' | 'error';
  readonly text: string;
  readonly cycle: number | null;
}

/** What the traces keep of one cycle. */
export interface Tick {
  readonly cycle: number;
  readonly workMs: number;
  readonly late: boolean;
  readonly pose: Pose | null;
  /** Area after area, a byte for each phase, or one if it has none: 255 × the root of that bin's rates per unit. */
  readonly spread: Uint8Array;
}

/** A part is replaced and never changed, so a viewer is sent only those that it does not have. */
export interface View {
  readonly setup: Setup;
  readonly subject: RunView | null;
  readonly activity: Activity | null;
  readonly body: BodyView;
  readonly projections: readonly ProjectionView[];
  readonly arena: FloorPlan | null;
  readonly legend: Legend | null;
  readonly pose: Pose | null;
  readonly guidance: Guidance | null;
  readonly scores: Report | null;
  readonly happenings: readonly LogEntry[];
}

export interface Update extends Partial<View> {
  readonly status: Status;
  readonly speed: number | null;
  /** The time on a real robot's clock, which an order to drive gives back as `seenMs`. */
  readonly robotMs?: number;
  /** Who holds the controls, while anyone does. */
  readonly driver?: 'you' | 'another';
  /** Only where phones may be the speakers. */
  readonly speakers?: SpeakersView;
  /** The cycles since the last update. */
  readonly ticks: readonly Tick[];
  /** Why this viewer's last order was not carried out. */
  readonly refusal?: string;
}

const LENGTH_BYTES = 4;

/** The JSON's length, the JSON, and then the byte arrays, which the JSON names by their place. */
export function pack(update: Update): Uint8Array {
  const arrays: Uint8Array[] = [];
  let end = 0;
  const text = JSON.stringify(update, (_, value: unknown) => {
    if (!(value instanceof Uint8Array)) return value;
    arrays.push(value);
    return { $bytes: [end, (end += value.length)] };
  });
  const json = new TextEncoder().encode(text);
  const bytes = new Uint8Array(LENGTH_BYTES + json.length + end);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  let at = LENGTH_BYTES;
  for (const part of [json, ...arrays]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export function unpack(bytes: Uint8Array): Update {
  const arraysAt = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const arrays = bytes.subarray(arraysAt);
  const text = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, arraysAt));
  // Copies, so that a trace's few bytes do not keep a whole update in memory.
  return JSON.parse(text, (_, value: { $bytes?: [number, number] } | null) =>
    value?.$bytes ? arrays.slice(...value.$bytes) : value,
  ) as Update;
}
