// Makes the dashboard's page, the speaker's and the lab's, each as one file whose policy lets it load nothing else.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const read = (path) => readFileSync(path, 'utf8');
const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

function bundle(entry, options) {
  const settings = { target: ['es2022', 'safari15.4'], bundle: true, minify: true, write: false, charset: 'utf8' };
  return buildSync({ entryPoints: [entry], ...settings, ...options }).outputFiles[0].text;
}

/** A page that borrows another's `frame` puts its own files where the frame's comments name them. */
function writePage(folder, { frame = folder, policy, define }) {
  const [style, script] = [bundle(`${folder}/style.css`), bundle(`${folder}/main.ts`, { define })];
  const rules = ["default-src 'none'", `style-src ${hashOf(style)}`, 'img-src data:', "form-action 'none'"];
  const content = [...rules, ...policy(hashOf(script))].join('; ');
  const html = read(`${frame}/index.html`)
    .replace('<title>', () => `<meta http-equiv="Content-Security-Policy" content="${content}" />\n<title>`)
    .replace(/<!-- lab: (\S+) -->/g, (_, file) => (frame === folder ? '' : read(`${folder}/${file}`)))
    .replace('</head>', () => `<style>${style}</style></head>`)
    .replace('</body>', () => `<script>${script}</script></body>`);
  rmSync(`dist/${folder}`, { recursive: true, force: true });
  mkdirSync(`dist/${folder}`, { recursive: true });
  writeFileSync(`dist/${folder}/index.html`, html);
}

export function buildPages(kernelsPath) {
  const policy = (script) => [`script-src ${script}`, "connect-src 'self'"];
  writePage('dashboard/page', { policy });
  writePage('dashboard/page/speaker', { policy });
  const kernels = JSON.stringify(readFileSync(kernelsPath, 'base64'));
  const worker = bundle('lab/worker/main.ts', {
    define: { KERNELS_BASE64: kernels },
    inject: ['lab/worker/examples.mjs'],
    alias: { reentry: './lab/worker/library.ts' },
  });
  writePage('lab/page', {
    frame: 'dashboard/page',
    // A page that is opened as a file may start a worker only from text that it holds.
    define: { WORKER_SCRIPT: JSON.stringify(worker) },
    policy: (script) => [`script-src ${script} 'wasm-unsafe-eval'`, 'worker-src blob:', 'media-src blob:'],
  });
}
