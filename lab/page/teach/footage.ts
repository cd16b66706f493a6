/** The pictures in the videos and photographs that the user has picked. */
import type { Picture } from '../../../brain/brain.js';
import { InputError } from '../../../common/errors.js';
import { make } from '../../../dashboard/page/dom.js';
import { FRAME } from '../../../drivers/camera/frame-format.js';
import { chooseClips, VIDEO_ENDING } from '../../../experiments/seeker/teaching/clips.js';
import { imageIn, pictureOf } from './picture.js';

/** A browser takes a moment to find each frame, so these are fewer than the command takes. */
const MOST_PICTURES = 100;
const CLOSEST_S = 0.1;
const PATIENCE_MS = 20_000;
const INSTEAD = 'or give it to `reentry teach --from`, which reads more kinds';

export const isVideo = ({ name, type }: File): boolean =>
  type.startsWith('video/') || (!type.startsWith('image/') && VIDEO_ENDING.test(name));

/** `progress` hears the share that has been read. A file that cannot be read is left out, unless that leaves none. */
export async function picturesIn(
  files: readonly File[],
  progress: (share: number) => void,
): Promise<{ pictures: Picture[]; unread: string[] }> {
  const canvas = make('canvas', { width: FRAME.width, height: FRAME.height });
  const { clips, framesEach } = chooseClips(
    files.map((file) => ({ file, name: file.name, moves: isVideo(file) })),
    MOST_PICTURES,
  );
  const [pictures, unread]: [Picture[], string[]] = [[], []];
  for (const [i, { file, moves }] of clips.entries()) {
    const told = (share: number): void => progress((i + share) / clips.length);
    told(0);
    try {
      pictures.push(...(moves ? await framesIn(file, framesEach, canvas, told) : [await photographIn(file, canvas)]));
    } catch (error) {
      if (!(error instanceof InputError) || unread.push(file.name) === clips.length) throw error;
    }
  }
  return { pictures, unread };
}

async function photographIn(file: File, canvas: HTMLCanvasElement): Promise<Picture> {
  const image = await imageIn(file, `Save it as a JPEG, ${INSTEAD}`);
  const picture = pictureOf(image, image.width, image.height, canvas);
  image.close();
  return picture;
}

async function framesIn(
  file: File,
  most: number,
  canvas: HTMLCanvasElement,
  progress: (share: number) => void,
): Promise<Picture[]> {
  const unplayable = new InputError(
    `This browser cannot play ${file.name}. Save it as H.264 in an MP4 file, ${INSTEAD}.`,
  );
  const video = make('video', { muted: true, playsInline: true, preload: 'auto' });
  const after = (event: 'onloadeddata' | 'onseeked', act: () => unknown): Promise<void> => {
    let timer = 0;
    return new Promise<void>((resolve, reject) => {
      video[event] = () => resolve();
      video.onerror = () => reject(unplayable);
      timer = setTimeout(() => reject(unplayable), PATIENCE_MS);
      act();
    }).finally(() => clearTimeout(timer));
  };
  const seek = (seconds: number): Promise<void> => after('onseeked', () => (video.currentTime = seconds));
  const address = URL.createObjectURL(file);
  try {
    await after('onloadeddata', () => (video.src = address));
    // With a codec that it lacks, a browser plays the sound alone.
    if (video.videoWidth === 0) throw unplayable;
    // A browser's own recording does not say how long it is, until its end has been sought.
    if (!Number.isFinite(video.duration)) await seek(Number.MAX_SAFE_INTEGER);
    if (!Number.isFinite(video.duration)) throw unplayable;
    const count = Math.max(1, Math.min(most, Math.round(video.duration / CLOSEST_S)));
    const pictures: Picture[] = [];
    while (pictures.length < count) {
      await seek(((pictures.length + 0.5) * video.duration) / count);
      pictures.push(pictureOf(video, video.videoWidth, video.videoHeight, canvas));
      progress(pictures.length / count);
    }
    return pictures;
  } finally {
    video.removeAttribute('src');
    video.load();
    URL.revokeObjectURL(address);
  }
}
