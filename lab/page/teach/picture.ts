import type { Picture } from '../../../brain/brain.js';
import { InputError } from '../../../common/errors.js';

/** How a JPEG and a PNG start, which every browser reads. */
const SURE_STARTS = [0xffd8, 0x8950];

/** `advice` is for a file of a kind that this browser lacks. */
export async function imageIn(file: File, advice: string): Promise<ImageBitmap> {
  try {
    return await createImageBitmap(file);
  } catch {
    const start = new DataView(await file.slice(0, 2).arrayBuffer());
    if (start.byteLength < 2 || SURE_STARTS.includes(start.getUint16(0)))
      throw new InputError(`${file.name} is damaged or cut short. Save or copy it again.`);
    throw new InputError(`This browser cannot read ${file.name} as a picture. ${advice}.`);
  }
}

/** The middle of an image or a video's frame, cut to the canvas's shape and scaled to its size. */
export function pictureOf(
  image: CanvasImageSource,
  imageWidth: number,
  imageHeight: number,
  canvas: HTMLCanvasElement,
): Picture {
  const { width, height } = canvas;
  const context = canvas.getContext('2d', { willReadFrequently: true, alpha: false });
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  const scale = Math.max(width / imageWidth, height / imageHeight);
  context.imageSmoothingQuality = 'medium';
  context.drawImage(
    image,
    (width - scale * imageWidth) / 2,
    (height - scale * imageHeight) / 2,
    scale * imageWidth,
    scale * imageHeight,
  );
  const { data } = context.getImageData(0, 0, width, height);
  const rgb = new Uint8Array(3 * width * height);
  for (let i = 0; i < rgb.length; i++) rgb[i] = data[i + Math.floor(i / 3)];
  return { width, height, rgb };
}
