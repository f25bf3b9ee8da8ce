import { join } from 'node:path';
import { errorCode } from '../../shared/errors';
import { fs, removeFileSync, renameSync } from './files';

const MAX_NAME_BYTES = 255;
const MAX_EXTENSION_BYTES = 32;
// Control characters, what Windows forbids, half a surrogate pair, and the marks that disguise an extension.
const FORBIDDEN = /[\p{Cc}\p{Cs}<>:"/\\|?*\u202a-\u202e\u2066-\u2069]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)/i;

function splitExtension(name: string): [stem: string, extension: string] {
  const extension = /(?<=.)(\.tar)?\.[^.]+$/.exec(name)?.[0] ?? '';
  if (!extension || Buffer.byteLength(extension) > MAX_EXTENSION_BYTES) return [name, ''];
  return [name.slice(0, -extension.length), extension];
}

/** Shortens the stem, never the extension. */
function fit(name: string, suffix: string): string {
  if (!suffix && Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const [stem, extension] = splitExtension(name);
  const room = new Uint8Array(MAX_NAME_BYTES - Buffer.byteLength(suffix + extension));
  const { read } = new TextEncoder().encodeInto(stem, room);
  return stem.slice(0, read) + suffix + extension;
}

/** One part of a path, changed as little as it takes for Linux, macOS and Windows all to allow it. */
export function safeFileName(name: string): string {
  const allowed = name.replace(FORBIDDEN, '_');
  // Windows drops a final dot or space, and shortening may leave one.
  return fit(WINDOWS_DEVICE.test(allowed) ? `_${allowed}` : allowed, '').replace(/[. ]$|^$/, '_');
}

/** `notes.txt`, then `notes (2).txt`, and so on. */
export function numberedName(safeName: string, number: number): string {
  return number === 1 ? safeName : fit(safeName, ` (${number})`);
}

/** Moves a file within one disk, unless something has that path. Says whether it did. */
export function moveIfFree(from: string, to: string): boolean {
  try {
    // Unlike a rename, a link fails when the name is taken, by whatever rule the disk compares names.
    fs.linkSync(from, to);
  } catch (error) {
    if (errorCode(error) === 'EEXIST' || fs.lstatSync(to, { throwIfNoEntry: false })) return false;
    // FAT and exFAT, as on memory sticks, have no links.
    renameSync(from, to);
    return true;
  }
  removeFileSync(from);
  return true;
}

/** Gives a finished file a safe name in `folder` that replaces nothing, and returns its path. */
export function publishWithoutOverwrite(file: string, folder: string, name: string): string {
  for (let number = 1; ; number++) {
    const path = join(folder, numberedName(safeFileName(name), number));
    if (moveIfFree(file, path)) return path;
  }
}
