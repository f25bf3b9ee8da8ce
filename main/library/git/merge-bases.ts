import { findMergeBase } from 'isomorphic-git';
import { z } from 'zod';
import { GIT_DIR, memoryFs } from './memory-fs';
import { encodeLoose, type Objects } from './objects';

/** The latest commits that both heads descend from; none for unrelated histories. */
export async function mergeBases(objects: Objects, ours: string, theirs: string): Promise<string[]> {
  const fs = memoryFs((path) => {
    const object = objects.get(path.replace(/^objects\/(..)\//, '$1'));
    return object && encodeLoose(object);
  });
  return z.array(z.string()).parse(await findMergeBase({ fs, gitdir: GIT_DIR, oids: [ours, theirs] }));
}
