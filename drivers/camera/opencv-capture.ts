/** The program behind the OpenCV backend: `opencv-capture JOB` writes RGB frames to descriptor 3. The job is JSON. */
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { wallClock } from '../../common/clock.js';
import { messageOf } from '../../common/errors.js';
import type { CaptureJob } from './backends.js';
import { FRAME, MIN_FRAME_GAP_MS, SENSOR } from './frame-format.js';
import { closedJpeg } from './jpeg.js';

const FRAME_PIPE = 3;
const ADDON = '@u4/opencv4nodejs';
/** Frames a second. For a bare stream, OpenCV reports the ticks of its time base; ffmpeg assumes 25. */
const FILE_RATE = { believable: 480, assumed: 25 };

// OpenCV's own numbers, since the addon does not export them all.
const API = { v4l2: 200, ffmpeg: 1900 };
const PROPERTY = { frame: 1, width: 3, height: 4, perSecond: 5, format: 6, pixelWidth: 40, pixelHeight: 41 };
/** The setting that makes `read` give a JPEG's bytes in one row, and not its pixels. */
const UNDECODED = { v4l2: [16, 0], ffmpeg: [8, -1] } as const;
/** By the number of halvings. Each ignores any orientation in the picture, as a video's decoder does. */
const READ_REDUCED = [1, 17, 33, 65].map((flags) => flags | 128);
const INTER_AREA = 3;
const BGR_TO_RGB = 4;

// The little that is used of the addon, whose own types are absent wherever it is not installed.
interface Mat {
  readonly empty: boolean;
  readonly rows: number;
  readonly cols: number;
  getRegion(region: object): Mat;
  resize(rows: number, cols: number, fx: number, fy: number, interpolation: number): Mat;
  cvtColor(code: number): Mat;
  getData(): Buffer;
  release(): void;
}

interface VideoCapture {
  read(): Mat;
  reset(): void;
  get(property: number): number;
  set(property: number, value: number): boolean;
}

interface OpenCv {
  VideoCapture: new (path: string, api: number) => VideoCapture;
  Rect: new (x: number, y: number, width: number, height: number) => object;
  imdecode(bytes: Buffer, flags: number): Mat;
  setNumThreads(count: number): void;
}

function loadAddon(): OpenCv {
  try {
    return createRequire(__filename)(ADDON) as OpenCv;
  } catch (error) {
    const reason = messageOf(error).split('\n')[0];
    throw new Error(`the addon ${ADDON} does not load: ${reason}; docs/robots/devices.md says how to build it`, {
      cause: error,
    });
  }
}

function frameSender(cv: OpenCv, capture: VideoCapture): (picture: Mat) => void {
  const pixelAspect = capture.get(PROPERTY.pixelWidth) / capture.get(PROPERTY.pixelHeight);
  const aspect = FRAME.width / FRAME.height / (pixelAspect > 0 && Number.isFinite(pixelAspect) ? pixelAspect : 1);
  let sent = 0;
  return (picture) => {
    const width = Math.min(picture.cols, Math.round(picture.rows * aspect));
    const height = Math.min(picture.rows, Math.round(picture.cols / aspect));
    const centre = picture.getRegion(
      new cv.Rect((picture.cols - width) >> 1, (picture.rows - height) >> 1, width, height),
    );
    const small = centre.resize(FRAME.height, FRAME.width, 0, 0, INTER_AREA);
    const rgb = small.cvtColor(BGR_TO_RGB);
    writeFileSync(FRAME_PIPE, rgb.getData());
    for (const mat of [centre, small, rgb]) mat.release();
    // The heap itself hardly grows, so V8 would let tens of megabytes of sent frames pile up.
    if (++sent % (4 * FRAME.perSecond) === 0) globalThis.gc?.();
  };
}

/** Decodes only the JPEGs that are sent, and at no more than the size that is needed. */
function decoding(cv: OpenCv, halvings: number, send: (picture: Mat) => void): (read: Mat) => void {
  return (read) => {
    if (read.rows > 1) {
      send(read); // OpenCV has decoded it after all
      return;
    }
    const picture = cv.imdecode(closedJpeg(read.getData()), READ_REDUCED[halvings]);
    if (picture.empty) console.error('a JPEG did not decode');
    else send(picture);
    picture.release();
  };
}

/** Reads every frame, wanted or not, because V4L2 queues those that are left. */
async function relayLive(capture: VideoCapture, send: (picture: Mat) => void): Promise<never> {
  for (let sentMs = -Infinity; ;) {
    const picture = capture.read();
    if (picture.empty) throw new Error('it read an empty frame');
    if (wallClock.nowMs() - sentMs >= MIN_FRAME_GAP_MS) {
      sentMs = wallClock.nowMs();
      send(picture);
    }
    picture.release();
    await setImmediate(); // Sent frames are freed from the event loop.
  }
}

async function playFile(capture: VideoCapture, send: (picture: Mat) => void): Promise<never> {
  const tickMs = 1000 / FRAME.perSecond;
  const stated = capture.get(PROPERTY.perSecond);
  const framesPerTick = (stated > 0 && stated <= FILE_RATE.believable ? stated : FILE_RATE.assumed) / FRAME.perSecond;
  let picture = readLooping(capture);
  for (let dueMs = wallClock.nowMs(), owed = 0; ; owed += framesPerTick) {
    for (; owed >= 1; owed--) {
      picture.release();
      picture = readLooping(capture);
    }
    send(picture);
    dueMs = Math.max(dueMs + tickMs, wallClock.nowMs());
    await wallClock.sleepUntil(dueMs);
  }
}

function readLooping(capture: VideoCapture): Mat {
  let picture = capture.read();
  if (picture.empty && capture.set(PROPERTY.frame, 0)) picture = capture.read();
  if (!picture.empty) return picture;
  capture.reset(); // Some formats cannot be rewound.
  picture = capture.read();
  if (picture.empty) throw new Error('it found no frames');
  return picture;
}

async function main({ kind, path, mode, halvings }: CaptureJob): Promise<never> {
  const cv = loadAddon();
  cv.setNumThreads(0);
  const capture = new cv.VideoCapture(path, kind === 'device' ? API.v4l2 : API.ffmpeg);
  if (kind === 'device') {
    // The format comes first, since the sizes and rates on offer depend on it.
    if (mode) capture.set(PROPERTY.format, Buffer.from(mode.format).readUInt32LE());
    capture.set(PROPERTY.width, (mode ?? SENSOR).width);
    capture.set(PROPERTY.height, (mode ?? SENSOR).height);
    capture.set(PROPERTY.perSecond, (mode ?? FRAME).perSecond);
  }
  const play = kind === 'file' ? playFile : relayLive;
  const send = frameSender(cv, capture);
  const refusedMode = mode && capture.get(PROPERTY.format) !== Buffer.from(mode.format).readUInt32LE();
  if (halvings === undefined || refusedMode) return play(capture, send);
  const [property, value] = UNDECODED[kind === 'device' ? 'v4l2' : 'ffmpeg'];
  const reset = capture.reset.bind(capture);
  capture.set(property, value);
  // A reset opens the file anew, without that setting.
  capture.reset = (): void => {
    reset();
    capture.set(property, value);
  };
  return play(capture, decoding(cv, halvings, send));
}

main(JSON.parse(process.argv[2]) as CaptureJob).catch((error: unknown) => {
  console.error(messageOf(error));
  process.exit(1);
});
