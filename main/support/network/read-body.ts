import type { Readable } from 'node:stream';

/** All of a stream, or nothing as soon as it passes `maxBytes`. The stream stays open then, for a reply. */
export async function readBody(
  body: Readable,
  maxBytes: number,
  onChunk?: () => void,
): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    onChunk?.();
    length += chunk.length;
    if (length > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
