import { isUtf8 } from 'node:buffer';

export interface DecodedText {
  text: string;
  /** `guessed`: the file does not say which encoding it has. `zeroed`: it held what a power cut leaves. */
  doubt?: 'guessed' | 'zeroed';
}

function markedEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return undefined;
}

/** In any script, spaces, digits and markers give UTF-16 lone zero bytes, mostly on one side. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes.length % 2 !== 0 || !bytes.includes(0)) return undefined;
  // UTF-16 that passes for UTF-8 has a control code in every other byte. With few, it is UTF-8 with a stray NUL.
  if (isUtf8(bytes) && bytes.filter((byte) => byte < 0x20).length * 3 < bytes.length) return undefined;
  let littleEndian = 0;
  for (let at = 0; at < bytes.length; at += 2) {
    if (bytes[at] === 0 && bytes[at + 1] === 0) return undefined;
    littleEndian += Number(bytes[at + 1] === 0) - Number(bytes[at] === 0);
  }
  return littleEndian >= 0 ? 'utf-16le' : 'utf-16be';
}

function decodeBytes(bytes: Buffer): DecodedText {
  const utf16 = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  if (utf16) return { text: new TextDecoder(utf16).decode(bytes) };
  if (isUtf8(bytes)) return { text: bytes.toString() };
  // Mostly sound UTF-8 is a damaged or cut file, which a code page would garble entirely.
  const lenient = bytes.toString();
  const broken = lenient.match(/\ufffd/g)?.length ?? 0;
  const sound = lenient.match(/[^\p{ASCII}\ufffd]/gu)?.length ?? 0;
  if (sound > broken) return { text: lenient, doubt: 'guessed' };
  // Without `stream`, some Node versions take this for Latin-1 and lose the curly quotes.
  return { text: new TextDecoder('windows-1252').decode(bytes, { stream: true }), doubt: 'guessed' };
}

/** A manifest or chunk as any editor saves it, without byte-order mark and with `\n` line ends. */
export function decodeText(bytes: Buffer): DecodedText {
  const { text, doubt } = decodeBytes(bytes);
  const clean = text.replace(/^\ufeff+/, '').replace(/\r{1,2}\n|\r/g, '\n');
  return clean.includes('\0')
    ? { text: clean.replaceAll('\0', ''), doubt: 'zeroed' }
    : { text: clean, doubt };
}
