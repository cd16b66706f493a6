/** Draws a report's figures on the dark page. */
import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent } from 'echarts/components';
import { getInstanceByDom, init, use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { onDark, SKETCH_HEIGHT } from '../../../experiments/report/report.js';
import type { Figure, Plot, Series, Sketch, Stimulus, Table, Tile } from '../../../experiments/report/report.js';
import {
  layoutOf,
  legendOf,
  plotInWords,
  plotOption,
  renderingOf,
  swatchOf,
} from '../../../recording/report/plot-option.js';
import { COLOUR } from '../colours.js';
import { make, paintPicture, svg } from '../dom.js';
import { explained } from '../words/explain.js';

/*! Bundles Apache ECharts (Apache-2.0, The Apache Software Foundation) and ZRender (BSD-3-Clause, Baidu). */
use([BarChart, LineChart, ScatterChart, GridComponent, CanvasRenderer]);

const PALETTE = { text: COLOUR.quiet, rule: COLOUR.line, ink: onDark };
const SKETCH_SCALE = 1.3;

/** By its frame, each plot on the page and the width that it was drawn at. */
const plots = new Map<HTMLElement, { readonly plot: Plot; width: number }>();
/** A plot is drawn once it has a width, so one that is folded away costs nothing. */
const sizes = new ResizeObserver(() => requestAnimationFrame(drawPlots));

/** Replaces what `place` holds with the figure's title, caption and picture. */
export function drawFigure(place: HTMLElement, figure: Figure | Stimulus, heading: 'h2' | 'h3' = 'h3'): void {
  place.classList.add('figure');
  for (const frame of plots.keys()) if (place.contains(frame)) forget(frame);
  const words = [make(heading, {}, figure.title), make('p', { className: 'caption' }, ...explained(figure.caption))];
  place.replaceChildren(...words, ...contentOf(figure));
  drawPlots();
}

/** Removes a figure from the page, and frees its chart. */
export function removeFigure(place: Element): void {
  for (const frame of plots.keys()) if (place.contains(frame)) forget(frame);
  place.remove();
}

function contentOf(figure: Figure | Stimulus): HTMLElement[] {
  switch (figure.kind) {
    case 'plot': {
      const frame = make('div', { className: 'plot', role: 'img', ariaLabel: plotInWords(figure) });
      plots.set(frame, { plot: figure, width: 0 });
      sizes.observe(frame);
      return [make('ul', { className: 'legend' }, ...legendOf(figure).map(keyOf)), frame];
    }
    case 'tiles':
      return [make('div', { className: 'pictures' }, ...figure.tiles.map(tileOf))];
    case 'sketches':
      return [make('div', { className: 'sketches' }, ...figure.sketches.map(sketchOf))];
    case 'table':
      return [make('div', { className: 'table', tabIndex: 0 }, tableOf(figure))];
  }
}

function forget(frame: HTMLElement): void {
  getInstanceByDom(frame)?.dispose();
  sizes.unobserve(frame);
  plots.delete(frame);
}

function drawPlots(): void {
  for (const [frame, drawn] of plots) {
    const width = frame.clientWidth;
    if (width > 0 && width !== drawn.width) drawPlot(frame, drawn.plot, (drawn.width = width));
  }
}

function drawPlot(frame: HTMLElement, plot: Plot, width: number): void {
  const layout = layoutOf(plot, width);
  const { height, margin } = layout;
  getInstanceByDom(frame)?.dispose();
  frame.replaceChildren();
  frame.style.height = `${height}px`;
  init(frame, null, { width, height }).setOption(plotOption(plot, layout, PALETTE));
  if (!plot.backdrop) return;
  const backdrop = canvasOf(plot.backdrop);
  const inside = { width: width - margin.left - margin.right, height: height - margin.top - margin.bottom };
  for (const [key, px] of Object.entries({ left: margin.left, top: margin.top, ...inside }))
    backdrop.style.setProperty(key, `${px}px`);
  backdrop.style.imageRendering = renderingOf(plot, layout);
  frame.prepend(backdrop);
}

function keyOf(series: Series): HTMLElement {
  const { path, width } = swatchOf(series);
  const sample = svg('path', { d: path, fill: 'none', stroke: onDark(series.colour), 'stroke-width': width });
  return make('li', {}, svg('svg', { width: 18, height: 12, 'aria-hidden': 'true' }, sample), ` ${series.name}`);
}

function sketchOf({ label, width, patches }: Sketch): HTMLElement {
  const paths = patches.map(({ path, colour }) => svg('path', { d: path, fill: colour }));
  const drawing = svg('svg', { viewBox: `0 0 ${width} ${SKETCH_HEIGHT}`, 'aria-hidden': 'true' }, ...paths);
  const figure = make('figure', {}, drawing, make('figcaption', {}, label));
  figure.style.width = `${SKETCH_SCALE * width}px`;
  return figure;
}

function tableOf({ head, rows }: Table): HTMLElement {
  const row = (tag: 'th' | 'td', cells: readonly string[]): HTMLElement =>
    make('tr', {}, ...cells.map((cell) => make(tag, {}, cell)));
  return make('table', {}, row('th', head), ...rows.map((cells) => row('td', cells)));
}

function tileOf(tile: Tile): HTMLElement {
  const canvas = Object.assign(canvasOf(tile), { role: 'img', ariaLabel: tile.label });
  return make('figure', {}, canvas, make('figcaption', {}, tile.label));
}

function canvasOf({ width, height, rgbBase64 }: Tile): HTMLCanvasElement {
  const canvas = make('canvas', { className: 'pixels' });
  paintPicture(canvas, { width, height, rgb: Uint8Array.from(atob(rgbBase64), (byte) => byte.charCodeAt(0)) });
  return canvas;
}
