import { pace } from '../../support/pace';
import type { Files } from '../project/paths';
import { addObject, getObject, type Objects } from './objects';
import { parseTree, readTree, writeTree } from './trees';

interface Commit {
  tree: string;
  parents: string[];
  /** Unix seconds. */
  time: number;
}

export function readCommit(objects: Objects, oid: string): Commit {
  const text = getObject(objects, oid, 'commit').toString('latin1', 0, 16_384);
  const [, tree, parents = ''] = /^tree ([0-9a-f]{40})\n((?:parent [0-9a-f]{40}\n)*)/.exec(text) ?? [];
  if (!tree) throw new Error('A commit names no tree');
  const time = Number(/^committer [^>\n]*> (\d{1,10}) /m.exec(text)?.[1] ?? 0);
  return { tree, parents: parents.match(/[0-9a-f]{40}/g) ?? [], time };
}

export function filesAt(objects: Objects, commit: string): Promise<Files> {
  return readTree(objects, readCommit(objects, commit).tree);
}

/** Commits `files`, unless they are just what their only parent holds. Returns the new head. */
export async function commitFiles(
  objects: Objects,
  files: Files,
  { parents, time, message }: Omit<Commit, 'tree'> & { message: string },
): Promise<string> {
  const tree = await writeTree(objects, files);
  const [parent] = parents;
  if (parent && parents.length === 1 && readCommit(objects, parent).tree === tree) return parent;
  const signature = `Satchel <satchel@localhost> ${time} +0000`;
  const lines = [
    `tree ${tree}`,
    ...parents.map((oid) => `parent ${oid}`),
    `author ${signature}`,
    `committer ${signature}`,
  ];
  return addObject(objects, { type: 'commit', body: Buffer.from(`${lines.join('\n')}\n\n${message}\n`) });
}

/** All that `head` reaches and nothing else. Throws where any of it is missing or unsound. */
export async function historyOf(objects: Objects, head: string): Promise<Objects> {
  const history: Objects = new Map();
  const waiting: [oid: string, type: string][] = [];
  function reach(oid: string, type: string): void {
    if (history.get(oid)?.type === type) return;
    history.set(oid, { type, body: getObject(objects, oid, type) });
    if (type !== 'blob') waiting.push([oid, type]);
  }

  reach(head, 'commit');
  for (const [oid, type] of waiting) {
    await pace();
    if (type === 'tree') {
      for (const entry of parseTree(getObject(objects, oid, type)))
        reach(entry.oid, entry.isFolder ? 'tree' : 'blob');
    } else {
      const { tree, parents } = readCommit(objects, oid);
      reach(tree, 'tree');
      for (const parent of parents) reach(parent, 'commit');
    }
  }
  return history;
}
