import { fs, renameSync } from '../support/files';
import { writeFileAtomicSync } from '../support/write-atomic';

const lastGoodCopy = (path: string): string => `${path}.last-good`;

export function writePrivateFile(path: string, content: string | Buffer): void {
  writeFileAtomicSync(path, content, { mode: 0o600 });
}

/** Call after each good write of `path`. */
export function keepLastGoodCopy(path: string): void {
  writePrivateFile(lastGoodCopy(path), fs.readFileSync(path));
}

/** The content of the last good copy, if there is one and `isSound` accepts it. */
export function readLastGoodCopy(path: string, isSound: (content: string) => boolean): string | undefined {
  const content = fs.existsSync(lastGoodCopy(path)) ? fs.readFileSync(lastGoodCopy(path), 'utf8') : undefined;
  return content !== undefined && isSound(content) ? content : undefined;
}

/** A damaged file is never deleted: it may be all that is left. Returns its new path. */
export function setAsideDamaged(path: string): string {
  const aside = `${path}.damaged-${Date.now()}`;
  renameSync(path, aside);
  return aside;
}
