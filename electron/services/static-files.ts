import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { RENDERER_FOLDER } from './paths';

const CONTENT_TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.jpg': 'image/jpeg',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** The content security policy. Only styles may be inline, for Dockview, and nothing comes from the network. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

const HEADERS = {
  'Content-Security-Policy': POLICY.join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

export interface StaticFile {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array<ArrayBuffer> | string;
}

/** One of the built renderer's files, for either host. `path` is a URL's, without its leading slash. */
export async function readStaticFile(path: string): Promise<StaticFile> {
  const name = path || 'index.html';
  const type = CONTENT_TYPES[extname(name)];
  const isBuiltName = /^(assets\/)?\w[\w.-]*$/.test(name);
  const body =
    type && isBuiltName ? await readFile(join(RENDERER_FOLDER, name)).catch(() => undefined) : undefined;
  if (!type || !body) return { status: 404, headers: HEADERS, body: 'Not found' };
  return { status: 200, headers: { ...HEADERS, 'Content-Type': type }, body };
}
