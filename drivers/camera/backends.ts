/** The two programs that can turn a webcam, a pipe or a video file into raw frames. */
import { type ChildProcess, spawn } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { packagePath } from '../../common/files.js';
import type { Cause } from '../ask-program.js';
import { type CaptureProgram, captureSpawnOptions, type Damage } from '../capture-program.js';
import { FRAME, FRAME_BYTES, jpegHalvings, MIN_FRAME_GAP_MS, SENSOR, type VideoKind } from './frame-format.js';
import { MADE_UP } from './jpeg.js';
import type { VideoTraits } from './files/video-file.js';
import { FORMATS, type Mode } from './webcam/modes.js';

export interface Video extends VideoTraits {
  readonly kind: VideoKind;
  /** Absolute, so that no program can take it for an option or a URL. */
  readonly path: string;
  /** A webcam's best, if its modes are known. */
  readonly mode?: Mode;
}

const RIBBON = 'a Raspberry Pi ribbon camera needs `source: rpicam`';
const ADVICE: Record<VideoKind, string> = {
  device: `Check its cable and that nothing else is using it; ${RIBBON}`,
  pipe: 'Check the program that writes to it',
  file: 'Check that it is a video that plays',
};

export const ANY_CAUSES: readonly Cause[] = [
  [/does not load/, 'Build the addon again, or set `backend: ffmpeg`'],
  [/error while loading shared libraries/, 'The program is broken. Install it again'],
];

/** The wordings are those of ffmpeg's libavdevice/v4l2.c and libavformat. */
const CAUSES: Record<VideoKind, readonly Cause[]> = {
  device: [
    [/resource busy/, "Another program has it, such as reentry's service or a video call. Stop that one"],
    [/Permission denied/, 'Run `sudo usermod -aG video $USER`, then log in again'],
    [/No space left on device/, 'The USB bus is full, not the disk. Move other cameras to another port, off any hub'],
    [
      /Not a video capture device|Inappropriate ioctl|Cannot find a proper format/,
      `It gives no pictures: a webcam's second /dev/video holds only metadata, and ${RIBBON}. \`reentry init\` lists the cameras`,
    ],
    [/No such device/, 'It was unplugged, or lost power. Check its cable'],
  ],
  pipe: [],
  file: [
    [/moov atom not found/, `It is no video, or was cut off before its end. ${ADVICE.file}`],
    [/matches no streams/, 'It holds no pictures. Name a video or a picture'],
    [/No such filter: 'zscale'/, "This ffmpeg cannot convert HDR. Use Debian's, or record with HDR off"],
    [/Decoder .*not found|no decoder found/i, 'This ffmpeg lacks its codec. Save it as H.264'],
  ],
};

/** How ffmpeg says that a picture gave no frame: the first up to version 6.0, the others since. */
export const UNDECODED: Damage = {
  words: /Error while decoding stream|Error submitting packet to decoder|Decoding error/,
};
/**
 * How its decoders of H.264, HEVC, MPEG and JPEG say that they have made up a part of a picture. They work a few frames
 * ahead of their output, so the time allows for that. It is less than the age at which a robot distrusts a frame.
 */
export const CONCEALED: Damage = {
  words: /error while decoding MB|cu_qp_delta .* outside|Error at MB|ac-tex damaged|overread \d|error y=/,
  spoilsMs: 200,
};
/** Under OpenCV, each JPEG is decoded just before it is sent. */
const BY_LIBJPEG: readonly Damage[] = [{ words: MADE_UP, spoilsMs: 20 }, { words: /^a JPEG did not decode/ }];

const words = (text: string): string[] => text.split(' ');

function rgbFrames({ kind, path }: Video): Omit<CaptureProgram, 'name' | 'installAdvice' | 'start'> {
  return {
    device: `camera ${path}`,
    deviceAdvice: ADVICE[kind],
    causes: [...ANY_CAUSES, ...CAUSES[kind]],
    recordBytes: FRAME_BYTES,
    records: 1,
    mustChange: kind !== 'file',
    loops: kind === 'file',
  };
}

export const FFMPEG = { name: 'ffmpeg', installAdvice: 'Install it with `sudo apt install ffmpeg`' } as const;

/** ffmpeg's flag for the output's timing. It is -fps_mode from 5.1 on, and its older name is gone in 9. */
export type PacingOption = '-fps_mode' | '-vsync';

const ASPECT = `(${FRAME.width}/${FRAME.height})`;
export const SHRINK = `crop='min(iw,ih*${ASPECT}/sar)':'min(ih,iw*sar/${ASPECT})',scale=${FRAME.width}:${FRAME.height}:flags=area`;
/** For `select`, which thins out a live stream. */
export const NOT_TOO_SOON = `not(between(t-prev_selected_t,0,${MIN_FRAME_GAP_MS / 1000}))+isnan(prev_selected_t)`;

export function ffmpegArguments(input: readonly string[], filters: string, pacingOption: PacingOption): string[] {
  return [
    ...words('-nostdin -loglevel repeat+error -filter_threads 1 -threads 1'),
    ...input,
    ...words(`-map 0:v:0 -vf ${filters} ${pacingOption} passthrough -threads 1 -pix_fmt rgb24 -f rawvideo pipe:1`),
  ];
}

/** ffmpeg, reading from its standard input. */
export function spawnFed(args: readonly string[]): ChildProcess {
  const child: ChildProcess = spawn('ffmpeg', args, { ...captureSpawnOptions(), stdio: 'pipe' });
  // Its end is reported with its own words. With no descriptors to be had, there is no pipe.
  child.stdin?.on('error', () => undefined);
  return child;
}

/** ffmpeg cannot rewind a bare stream, but reads its bytes again as more of the same. */
function spawnLooping(args: readonly string[], path: string): ChildProcess {
  async function* endlessly(): AsyncGenerator<Buffer> {
    for (;;) yield* createReadStream(path);
  }
  const child = spawnFed(args);
  if (child.stdin) pipeline(endlessly, child.stdin).catch(() => undefined);
  return child;
}

/** How often its decoder may halve each picture. Undefined unless they are known to be JPEGs. */
function halvingsOf({ mode, jpegSize }: Video): number | undefined {
  const size = mode && FORMATS[mode.format]?.ffmpeg === 'mjpeg' ? mode : jpegSize;
  return size && jpegHalvings(size);
}

export function ffmpeg(video: Video, pacingOption: PacingOption): CaptureProgram {
  const { width, height, perSecond } = video.mode ?? { ...SENSOR, perSecond: FRAME.perSecond };
  const format = video.mode && FORMATS[video.mode.format]?.ffmpeg;
  const input = {
    device: words(
      `-f v4l2 ${format ? `-input_format ${format} ` : ''}-video_size ${width}x${height} -framerate ${perSecond} -i`,
    ),
    pipe: words('-probesize 32 -i'),
    file: words('-stream_loop -1 -i'),
  }[video.kind];
  // `fps` holds each frame until the next comes, which suits only a file.
  const filters =
    video.kind === 'file'
      ? `fps=${FRAME.perSecond}:eof_action=pass,${SHRINK},${video.toSrgb ? `${video.toSrgb},` : ''}realtime`
      : `select='${NOT_TOO_SOON}',${SHRINK}`;
  const halvings = halvingsOf(video);
  // Only a JPEG's decoder is told to refuse what is damaged. H.264's would refuse the harmless flaws of many cameras too.
  const decoding = halvings === undefined ? [] : words(`-lowres ${halvings} -err_detect explode`);
  const source = video.bare === undefined ? [...input, video.path] : words(`-f ${video.bare} -i pipe:0`);
  const args = ffmpegArguments([...decoding, ...source], filters, pacingOption);
  return {
    ...rgbFrames(video),
    ...FFMPEG,
    damage: halvings === undefined ? [CONCEALED] : [UNDECODED],
    start: () =>
      video.bare === undefined ? spawn('ffmpeg', args, captureSpawnOptions()) : spawnLooping(args, video.path),
  };
}

/** All the work is in OpenCV, so compiling the few lines round it would cost more than it saves. */
const SMALL_NODE = words('--max-semi-space-size=1 --optimize-for-size --no-opt --expose-gc');

/** What opencv-capture.ts is told. */
export type CaptureJob = Pick<Video, 'kind' | 'path' | 'mode'> & { readonly halvings?: number };

/** The addon runs in a process of its own, because it prints as it loads, blocks as it reads, and can crash. */
export function openCv(video: Video): CaptureProgram {
  const script = packagePath('dist/drivers/camera/opencv-capture.js');
  const job: CaptureJob = { kind: video.kind, path: video.path, mode: video.mode, halvings: halvingsOf(video) };
  return {
    ...rgbFrames(video),
    name: 'OpenCV',
    damage: job.halvings === undefined ? [...BY_LIBJPEG, CONCEALED] : BY_LIBJPEG,
    installAdvice: 'See docs/robots/devices.md',
    deviceAdvice: `${ADVICE[video.kind]}. Or try \`backend: ffmpeg\``,
    start: () =>
      spawn(process.execPath, [...SMALL_NODE, script, JSON.stringify(job)], {
        ...captureSpawnOptions(),
        env: { ...process.env, OPENCV4NODEJS_DISABLE_AUTOBUILD: '1' },
        stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
      }),
  };
}
