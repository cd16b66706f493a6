import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { OutgoingHttpHeaders } from 'node:http';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { packagePath } from '../../common/files.js';

export interface PageFile {
  readonly headers: OutgoingHttpHeaders;
  readonly html: Buffer;
  readonly gzipped: Buffer;
}

/** The built page as one file, so that one request with the token fetches it all. It may load nothing else. */
export async function pageFile(): Promise<PageFile> {
  const [frame, style, script] = await Promise.all(
    ['index.html', 'style.css', 'main.js'].map((name) => readFile(packagePath('dist/dashboard/page', name), 'utf8')),
  );
  const html = Buffer.from(
    frame
      .replace('</head>', () => `<style>${style}</style></head>`)
      .replace('</body>', () => `<script>${script}</script></body>`),
  );
  const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = [
    ...["default-src 'none'", `script-src ${hashOf(script)}`, `style-src ${hashOf(style)}`],
    ...["connect-src 'self'", 'img-src data:', "frame-ancestors 'none'"],
  ];
  const headers = {
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Security-Policy': policy.join('; '),
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  };
  return { headers, html, gzipped: await promisify(gzip)(html) };
}
