import { init } from 'echarts';
import { layoutOf, ON_PAPER, plotOption, renderingOf } from './plot-option.js';
import type { Plot } from '../../experiments/report/report.js';

export const PAGE_WIDTH_PX = 880;
const LEGEND = { top: 4, right: 20, icon: 'roundRect', itemWidth: 12, itemHeight: 12, itemGap: 24 };
const LEGEND_HEIGHT_PX = 40;

/** With its legend, unless a `width` is given: a page then sets the legend as text, which can wrap. */
export function plotSvg(plot: Plot, backdropUrl?: string, width?: number): string {
  const layout = width === undefined ? layoutOf(plot, PAGE_WIDTH_PX, LEGEND_HEIGHT_PX) : layoutOf(plot, width);
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: layout.width, height: layout.height });
  chart.setOption({ ...plotOption(plot, layout, ON_PAPER), ...(width === undefined && { legend: LEGEND }) });
  const svg = chart.renderToSVGString();
  chart.dispose();
  if (backdropUrl === undefined) return svg;
  const { left, right, top, bottom } = layout.margin;
  const frame = `x="${left}" y="${top}" width="${layout.width - left - right}" height="${layout.height - top - bottom}"`;
  const image = `<image ${frame} preserveAspectRatio="none" style="image-rendering:${renderingOf(plot, layout)}" href="${backdropUrl}"/>`;
  return svg.replace(/<svg[^>]*>/, (opening) => opening + image);
}
