import { InputError } from '../../common/errors.js';
import type { Picture } from '../brain.js';
import { Heap, type Call } from '../engine/heap.js';

const MOST_PIXELS = 4096 * 4096;
/** For the planes and their filters. */
const ROOM_BYTES = { fixed: 1 << 20, perUnit: 64 };

/** Averages a picture of any size down to a fixed grid. It crops the middle and never stretches, which would tilt edges. */
export class Retina {
  /** Filters that read the planes work in the same heap. */
  readonly heap: Heap;
  readonly red: Float32Array;
  readonly green: Float32Array;
  readonly blue: Float32Array;
  private readonly rgb: Uint8Array;
  private readonly rowSpans: Uint32Array;
  private readonly columnSpans: Uint32Array;
  private shrink: Call | undefined;
  private width = 0;
  private height = 0;

  constructor(
    readonly rows: number,
    readonly columns: number,
    spareBytes = 0,
  ) {
    this.heap = new Heap(3 * MOST_PIXELS + ROOM_BYTES.fixed + ROOM_BYTES.perUnit * rows * columns + spareBytes);
    this.rgb = this.heap.bytes(3 * MOST_PIXELS);
    this.red = this.heap.floats(rows * columns);
    this.green = this.heap.floats(rows * columns);
    this.blue = this.heap.floats(rows * columns);
    this.rowSpans = this.heap.indices(2 * rows);
    this.columnSpans = this.heap.indices(2 * columns);
  }

  /** Whether the last picture had one pixel for each unit, so that every level is a whole number of 255ths. */
  get unshrunk(): boolean {
    return this.width === this.columns && this.height === this.rows;
  }

  expose(picture: Picture): void {
    if (picture.width !== this.width || picture.height !== this.height) this.fit(picture);
    this.rgb.set(picture.rgb);
    this.shrink?.();
  }

  private fit({ width, height, rgb }: Picture): void {
    if (rgb.length === 0 || rgb.length !== 3 * width * height || width * height > MOST_PIXELS) {
      throw new InputError(
        `A picture of ${width}×${height} came with ${rgb.length} bytes. Give three bytes a pixel, and at most 4096×4096.`,
      );
    }
    this.width = width;
    this.height = height;
    if (this.unshrunk && (width * height) % 4 === 0) {
      this.shrink = this.heap.bind('splitColours', this.rgb, width * height, this.red, this.green, this.blue);
      return;
    }
    const pixelsPerUnit = Math.min(width / this.columns, height / this.rows);
    divide(height, pixelsPerUnit, 3 * width, this.rowSpans);
    divide(width, pixelsPerUnit, 3, this.columnSpans);
    // prettier-ignore
    this.shrink = this.heap.bind(
      'shrink', this.rgb, 3 * width, this.rowSpans, this.rows, this.columnSpans, this.columns,
      this.red, this.green, this.blue,
    );
  }
}

/** Each unit's first byte along one axis, and the byte after its last. */
function divide(pixels: number, pixelsPerUnit: number, pixelBytes: number, spans: Uint32Array): void {
  const margin = (pixels - (spans.length / 2) * pixelsPerUnit) / 2;
  for (let unit = 0; unit < spans.length / 2; unit++) {
    const first = Math.min(pixels - 1, Math.abs(Math.round(margin + unit * pixelsPerUnit)));
    spans[2 * unit] = pixelBytes * first;
    spans[2 * unit + 1] = pixelBytes * Math.max(first + 1, Math.round(margin + (unit + 1) * pixelsPerUnit));
  }
}
