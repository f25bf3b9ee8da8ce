import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';

export const MAX_LINE_BYTES = 64 * 1024;
const NEWLINE = 0x0a;

/** Feed it chunks as they come; it gives the lines that each one completes. */
export function createLineSplitter(): (chunk: Buffer) => string[] {
  let parts: Buffer[] = [];
  let length = 0;

  function hold(part: Buffer): void {
    length += part.length;
    if (length > MAX_LINE_BYTES)
      throw new AppError('bad-message', msg('otherApps.tstudio.error.messageTooLong'));
    parts.push(part);
  }

  return (chunk) => {
    const lines: string[] = [];
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      hold(chunk.subarray(start, end));
      lines.push(Buffer.concat(parts).toString('utf8').replace(/\r$/, ''));
      [parts, length, start] = [[], 0, end + 1];
    }
    if (start < chunk.length) hold(chunk.subarray(start));
    return lines;
  };
}
