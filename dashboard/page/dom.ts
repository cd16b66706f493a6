import type { Picture } from '../../brain/brain.js';

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${kind.name} #${id}.`);
}

export const box = (id: string): HTMLElement => byId(id, HTMLElement);

/** Strings among the children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Rewriting the same text would make a screen reader repeat it, and drop a selection. */
export function write(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function writeList(list: HTMLElement, lines: readonly string[]): void {
  if (list.textContent !== lines.join('')) list.replaceChildren(...lines.map((line) => make('li', {}, line)));
}

export function takesText(target: EventTarget | null): boolean {
  return target instanceof HTMLElement && target.matches('textarea, select, input:not([type=checkbox])');
}

function contextOf(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  return context;
}

export interface Sheet {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
}

/** The canvas, cleared and as sharp as the screen, to be drawn on in CSS pixels. */
export function sheetOf(canvas: HTMLCanvasElement): Sheet {
  const { clientWidth: width, clientHeight: height } = canvas;
  const context = contextOf(canvas, Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio));
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  context.lineJoin = context.lineCap = 'round';
  return { context, width, height };
}

/** One canvas pixel for each index, in rows from the top left. `colourAt` gives what `pixel` makes. */
export function paint(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
  colourAt: (index: number) => number,
): void {
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let index = 0; index < pixels.length; index++) pixels[index] = colourAt(index);
  contextOf(canvas, width, height).putImageData(image, 0, 0);
}

export const pixel = (red: number, green: number, blue: number): number =>
  ((255 << 24) | (blue << 16) | (green << 8) | red) >>> 0;

export function paintPicture(canvas: HTMLCanvasElement, { width, height, rgb }: Picture): void {
  paint(canvas, width, height, (i) => pixel(rgb[3 * i], rgb[3 * i + 1], rgb[3 * i + 2]));
}

export function stroke(
  { context }: Sheet,
  colour: string,
  width: number,
  points: readonly (readonly number[])[],
): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

export function svg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}
