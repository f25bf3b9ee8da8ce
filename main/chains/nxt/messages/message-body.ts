import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import type { MessageFile } from '../../../inbox/source';
import { safeFileName } from '../../../support/file-names';
import { fromText, toText } from '../codec/bytes';
import type { PlainMessage } from '../codec/transaction';

// A message with a file is binary: this line, one line of JSON, then the file's bytes.
const FILE_LINE = 'satchel-file/1\n';
const Heading = z.object({ name: z.string().min(1).max(255), text: z.string().default('') });

export interface MessageBody {
  text: string;
  file?: MessageFile;
}

/** Text alone is an ordinary text message, which every wallet of the family can read. */
export function writeMessageBody({ text, file }: MessageBody): PlainMessage {
  if (!file) return { bytes: fromText(text), isText: true };
  const heading = JSON.stringify({ name: file.name, text: text || undefined });
  return { bytes: Buffer.concat([fromText(`${FILE_LINE}${heading}\n`), file.bytes]), isText: false };
}

/** Bytes in any other form are kept whole, as a file. */
export function readMessageBody({ bytes, isText }: PlainMessage): MessageBody {
  if (isText && isUtf8(bytes)) return { text: toText(bytes) };
  const end = bytes.indexOf(0x0a, FILE_LINE.length);
  const other = { text: '', file: { name: 'message.bin', bytes } };
  if (end < 0 || toText(bytes.subarray(0, FILE_LINE.length)) !== FILE_LINE) return other;
  try {
    const { name, text } = Heading.parse(JSON.parse(toText(bytes.subarray(FILE_LINE.length, end))));
    return { text, file: { name: safeFileName(name), bytes: bytes.subarray(end + 1) } };
  } catch {
    return other;
  }
}
