import { indexPack, readObject, resolveRef } from 'isomorphic-git';
import { LIMITS } from '../limits';
import { pace } from '../../support/pace';
import type { Files } from '../project/paths';
import { filesAt, historyOf } from './commits';
import { measurePack } from './measure-pack';
import { GIT_DIR, memoryFs } from './memory-fs';
import { addObject, decodeLoose, type Objects } from './objects';

export interface GitHistory {
  head: string;
  objects: Objects;
}

/** What the histories of one archive may still unfold to. */
export interface HistoryBudget {
  bytes: number;
  objects: number;
}

const LOOSE = /^objects\/[0-9a-f]{2}\/[0-9a-f]{38}$/;
const PACK = /^objects\/pack\/[\w-]+\.pack$/;
const REF = /^(HEAD|packed-refs|refs\/heads\/.+)$/;
const MAX_REF_BYTES = 1_000_000;

async function findHead(git: Files): Promise<string | undefined> {
  const fs = memoryFs((path) => (REF.test(path) ? git.get(path)?.subarray(0, MAX_REF_BYTES) : undefined));
  for (const ref of ['HEAD', 'refs/heads/master', 'refs/heads/main']) {
    const head = await resolveRef({ fs, gitdir: GIT_DIR, ref }).catch(() => undefined);
    if (head) return head;
  }
  return undefined;
}

async function unpack(pack: Buffer, into: Objects): Promise<void> {
  const filepath = 'objects/pack/received.pack';
  const repository = {
    fs: memoryFs((path) => (path === filepath ? pack : undefined)),
    gitdir: GIT_DIR,
    cache: {},
  };
  // A received index could point anywhere, past what was measured, so a new one is made.
  const { oids } = await indexPack({ ...repository, dir: GIT_DIR, filepath, onProgress: pace });
  for (const oid of oids) {
    const { type, object } = await readObject({ ...repository, oid, format: 'content' });
    if (object instanceof Uint8Array) addObject(into, { type, body: Buffer.from(object) });
  }
}

/**
 * The history in the files of a `.git` folder, of which only refs and objects are looked at.
 * Nothing for a repository without commits; throws where it is damaged or over the budget.
 */
export async function readHistory(
  git: Files,
  budget: HistoryBudget,
  signal?: AbortSignal,
): Promise<GitHistory | undefined> {
  const head = await findHead(git);
  if (!head) {
    if ([...git.keys()].some((path) => LOOSE.test(path) || PACK.test(path))) throw new Error('No branch');
    return undefined;
  }
  function spend(bytes: number): void {
    budget.bytes -= bytes;
    if (budget.bytes <= 0 || --budget.objects < 0) throw new Error('The history is too large');
  }

  const objects: Objects = new Map();
  for (const [path, bytes] of git) {
    await pace();
    signal?.throwIfAborted();
    if (PACK.test(path)) {
      await measurePack(bytes, spend);
      await unpack(bytes, objects);
    } else if (LOOSE.test(path)) {
      let size = LIMITS.looseObjectBytes;
      try {
        const object = decodeLoose(bytes, LIMITS.looseObjectBytes);
        size = object.body.length;
        // An object is stored under the id of what it really holds, so an altered object shows as a missing one.
        addObject(objects, object);
      } catch {
        // A damaged object is harmless unless a commit needs it, which is found out below.
        size = Math.min(size, bytes.length * 1000);
      }
      spend(size);
    }
  }
  await filesAt(objects, head);
  return { head, objects: await historyOf(objects, head) };
}
