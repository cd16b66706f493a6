import escape from 'escape-html';
import { PNG } from 'pngjs';
import { legendOf, ON_PAPER, plotInWords, swatchOf } from './plot-option.js';
import { PAGE_WIDTH_PX, plotSvg } from './plot.js';
import { ON_DARK, SKETCH_HEIGHT } from '../../experiments/report/report.js';
import type { Figure, Finding, Plot, Report, Sketch, Stimulus, Tile } from '../../experiments/report/report.js';

/** A plot is drawn twice, since its words would be too small to read if a phone shrank the wide one. */
const PHONE_WIDTH_PX = 358;
/** Four square sketches then fit side by side on a phone. */
const SKETCH_SCALE = 1.35;

const darkInks = Object.entries(ON_DARK).map(
  ([ink, lighter]) => `.plot [fill="${ink}"] { fill: ${lighter} } .plot [stroke="${ink}"] { stroke: ${lighter} }`,
);

const STYLE = `
  :root { color-scheme: light dark; --page: #fff; --card: #f2f5f8; --text: #1c2126; --quiet: ${ON_PAPER.text}; --rule: ${ON_PAPER.rule} }
  body { font: 16px/1.5 system-ui, sans-serif; color: var(--text); background: var(--page); max-width: ${PAGE_WIDTH_PX}px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
  h1 { font-size: 1.5rem; margin-bottom: 0; line-height: 1.2 } h2 { font-size: 1.15rem; margin: 2.2rem 0 0 }
  p { color: var(--quiet); margin: .3rem 0 .8rem }
  .question { font-size: 1.15rem; margin-top: .8rem }
  .answer { font-size: 1.25rem; font-weight: 600; line-height: 1.35; color: var(--text); border-left: 4px solid #56b4e9; padding-left: .8rem }
  .findings { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: .6rem; margin: 1.4rem 0 }
  .findings div { background: var(--card); border-radius: 8px; padding: .6rem .8rem }
  dt, small { font-size: .8rem; color: var(--quiet) } dd { margin: 0; font-size: 1.4rem; font-weight: 600 } .worded { font-size: 1rem } small { display: block; font-weight: 400 }
  .table { overflow-x: auto } table { border-collapse: collapse; width: 100%; font-size: .82rem }
  th, td { text-align: left; vertical-align: top; padding: .3rem .5rem; border-bottom: 1px solid var(--rule) }
  figure { margin: 0; font-size: .85rem }
  .tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(128px, 1fr)); gap: .6rem }
  .tiles.large { grid-template-columns: repeat(auto-fit, minmax(190px, 1fr)) }
  .tiles img { width: 100%; image-rendering: pixelated; display: block; border-radius: 4px }
  .sketches { display: flex; flex-wrap: wrap; gap: .6rem } .sketches svg { display: block; width: 100%; background: #07090d; border-radius: 4px }
  .legend { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: 0; padding: 0; list-style: none; font-size: .85rem }
  .wide svg, .narrow svg { width: 100%; height: auto } .narrow { display: none; max-width: 480px }
  .plot text { fill: var(--quiet) } .plot [stroke="${ON_PAPER.rule}"] { stroke: var(--rule) }
  @media screen and (max-width: 760px) { .wide { display: none } .narrow { display: block } }
  @media screen and (prefers-color-scheme: dark) {
    :root { --page: #0c0f14; --card: #151a22; --text: #e8ecf2; --quiet: #98a3b3; --rule: #2a323f }
    ${darkInks.join('\n    ')}
  }
`;

/** A study's report has no one question. */
type Contents = Pick<Report, 'title' | 'findings' | 'figures'> & Partial<Report>;

/** One self-contained page, with no scripts. `subtitle` says which run it is of. */
export function reportPage(
  { title, question, answer, stimulus, findings, figures }: Contents,
  subtitle: string,
): string {
  const asked = answer && `<p class="question">${escape(question)}</p>\n<p class="answer">${escape(answer)}</p>`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
<style>${STYLE}</style>
<main>
<h1>${escape(title)}</h1>
${asked ?? ''}
<p>${escape(subtitle)}</p>
${stimulus ? figureHtml(stimulus) : ''}
<dl class="findings">${findings.map(findingHtml).join('')}</dl>
${figures.map(figureHtml).join('\n')}
</main>
</html>
`;
}

function findingHtml({ label, value, note = '' }: Finding): string {
  return `<div><dt>${escape(label)}</dt><dd${/\d/.test(value) ? '' : ' class="worded"'}>${escape(value)}<small>${escape(note)}</small></dd></div>`;
}

function figureHtml(figure: Figure | Stimulus): string {
  return `<section><h2>${escape(figure.title)}</h2><p>${escape(figure.caption)}</p>${contentHtml(figure)}</section>`;
}

function contentHtml(figure: Figure | Stimulus): string {
  switch (figure.kind) {
    case 'plot':
      return plotHtml(figure);
    case 'tiles':
      return `<div class="tiles${figure.large ? ' large' : ''}">${figure.tiles.map(tileHtml).join('')}</div>`;
    case 'sketches':
      return `<div class="sketches">${figure.sketches.map(sketchHtml).join('')}</div>`;
    case 'table':
      return `<div class="table" tabindex="0"><table>${rowHtml('th', figure.head)}${figure.rows.map((row) => rowHtml('td', row)).join('')}</table></div>`;
  }
}

function plotHtml(plot: Plot): string {
  const keys = legendOf(plot).map((series) => {
    const { path, width } = swatchOf(series);
    const swatch = `<path d="${path}" fill="none" stroke="${escape(series.colour)}" stroke-width="${width}"/>`;
    return `<li><svg width="18" height="12" aria-hidden="true">${swatch}</svg> ${escape(series.name)}</li>`;
  });
  const backdrop = plot.backdrop && pngUrl(plot.backdrop);
  const drawn = Object.entries({ wide: PAGE_WIDTH_PX, narrow: PHONE_WIDTH_PX }).map(
    ([name, width]) => `<div class="${name}">${plotSvg(plot, backdrop, width)}</div>`,
  );
  const chart = `<div role="img" aria-label="${escape(plotInWords(plot))}">${drawn.join('')}</div>`;
  return `<div class="plot"><ul class="legend">${keys.join('')}</ul>${chart}</div>`;
}

function rowHtml(tag: 'th' | 'td', cells: readonly string[]): string {
  return `<tr>${cells.map((cell) => `<${tag}>${escape(cell)}</${tag}>`).join('')}</tr>`;
}

function sketchHtml({ label, width, patches }: Sketch): string {
  const paths = patches.map(({ path, colour }) => `<path d="${escape(path)}" fill="${escape(colour)}"/>`);
  const svg = `<svg viewBox="0 0 ${width} ${SKETCH_HEIGHT}" aria-hidden="true">${paths.join('')}</svg>`;
  return `<figure style="width:${Math.round(SKETCH_SCALE * width)}px;max-width:100%">${svg}<figcaption>${escape(label)}</figcaption></figure>`;
}

function tileHtml(tile: Tile): string {
  const label = escape(tile.label);
  return `<figure><img alt="${label}" src="${pngUrl(tile)}"><figcaption>${label}</figcaption></figure>`;
}

export function pngUrl({ width, height, rgbBase64 }: Tile): string {
  const image = Object.assign(new PNG(), { width, height, data: Buffer.from(rgbBase64, 'base64') });
  const png = PNG.sync.write(image, { colorType: 2, inputColorType: 2, inputHasAlpha: false }).toString('base64');
  return `data:image/png;base64,${png}`;
}
