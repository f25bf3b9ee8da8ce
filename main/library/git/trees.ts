import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { LIMITS } from '../limits';
import { pace } from '../../support/pace';
import { quoted, type Files } from '../project/paths';
import { addObject, getObject, type Objects } from './objects';

interface TreeEntry {
  name: string;
  oid: string;
  isFolder: boolean;
}

const OID_BYTES = 20;
// History is passed on to apps that check it out, so it may hold no link and no path that escapes.
const SAFE_MODE = /^(0?40000|100[67][0-7]{2})$/;
const UNSAFE_NAME = /^(\.{0,2}|\.git[. ]*|git~1)$|[/\\]/i;

export function parseTree(body: Buffer): TreeEntry[] {
  const entries: TreeEntry[] = [];
  for (let at = 0; at < body.length;) {
    const space = body.indexOf(0x20, at);
    const nul = body.indexOf(0, at);
    if (space < 0 || nul < space || nul + OID_BYTES >= body.length) throw new Error('A tree is cut short');
    const mode = body.toString('latin1', at, space);
    const name = body.toString('utf8', space + 1, nul);
    if (!SAFE_MODE.test(mode) || UNSAFE_NAME.test(name))
      throw new Error('A tree holds a link or an unsafe name');
    at = nul + 1 + OID_BYTES;
    entries.push({ name, oid: body.toString('hex', nul + 1, at), isFolder: !mode.startsWith('1') });
  }
  return entries;
}

export async function readTree(objects: Objects, root: string): Promise<Files> {
  const files: Files = new Map();
  let entries = 0;
  let bytes = 0;
  async function visit(oid: string, prefix: string, depth: number): Promise<void> {
    for (const entry of parseTree(getObject(objects, oid, 'tree'))) {
      await pace();
      // A few small trees that name each other many times unfold into billions of files.
      if (++entries > LIMITS.entries || depth > LIMITS.pathDepth || bytes > LIMITS.unpackedBytes)
        throw new AppError('too-large', msg('library.error.projectOutgrown'));
      if (entry.isFolder) await visit(entry.oid, `${prefix}${entry.name}/`, depth + 1);
      else {
        const body = getObject(objects, entry.oid, 'blob');
        bytes += body.length;
        files.set(prefix + entry.name, body);
      }
    }
  }
  await visit(root, '', 0);
  return files;
}

export async function writeTree(objects: Objects, files: Files): Promise<string> {
  const folders = new Map<string, Files>();
  const entries: { order: Buffer; bytes: Buffer }[] = [];
  const add = (mode: string, name: string, order: string, oid: string): number =>
    entries.push({
      order: Buffer.from(order),
      bytes: Buffer.concat([Buffer.from(`${mode} ${name}\0`), Buffer.from(oid, 'hex')]),
    });

  for (const [path, body] of files) {
    await pace();
    const slash = path.indexOf('/');
    if (slash < 0) add('100644', path, path, addObject(objects, { type: 'blob', body }));
    else {
      const name = path.slice(0, slash);
      folders.set(name, (folders.get(name) ?? new Map<string, Buffer>()).set(path.slice(slash + 1), body));
    }
  }
  for (const [name, inside] of folders) {
    if (files.has(name))
      throw new AppError('name-clash', msg('library.error.fileAndFolder', { quotedName: quoted(name) }));
    // Git sorts a folder as if its name ended in a slash.
    add('40000', name, `${name}/`, await writeTree(objects, inside));
  }
  entries.sort((a, b) => Buffer.compare(a.order, b.order));
  return addObject(objects, { type: 'tree', body: Buffer.concat(entries.map(({ bytes }) => bytes)) });
}
