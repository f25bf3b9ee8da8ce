import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { bundledFile } from '../../main/bundled-file';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

interface RendererFile {
  body: Buffer<ArrayBuffer>;
  headers: Record<string, string>;
}

/** A file of the built window. `connectTo` is all that the page may contact. */
export async function readRendererFile(
  pathname: string,
  connectTo = "'none'",
): Promise<RendererFile | undefined> {
  const name = pathname === '/' ? 'index.html' : pathname.slice(1);
  const contentType = CONTENT_TYPES[extname(name)];
  if (!contentType || !/^[\w-]+\.\w+$/.test(name)) return undefined;
  const body = await readFile(bundledFile(`renderer/${name}`)).catch(() => undefined);
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    `connect-src ${connectTo}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
  return (
    body && {
      body,
      headers: {
        'content-type': contentType,
        'content-security-policy': policy,
        'x-content-type-options': 'nosniff',
        'referrer-policy': 'no-referrer',
        'cache-control': 'no-store',
      },
    }
  );
}
