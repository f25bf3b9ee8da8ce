import type { ChunkChange, Effect } from '../../../shared/contract/library';
import { msg, type Message } from '../../../shared/messages/message';
import type { IncomingProject } from '../archive/read-project';
import { commitFiles, filesAt } from '../git/commits';
import { mergeBases } from '../git/merge-bases';
import type { Objects } from '../git/objects';
import { hasConflict } from '../project/conflicts';
import type { Manifest } from '../project/manifest';
import { mergeProjects, sourceKey } from '../project/merge';
import { inReadingOrder, MANIFEST } from '../project/paths';
import { toFiles, type Project } from '../project/project';
import { projectAt, type OpenProject } from '../store/project-cache';
import { readableVersions } from '../text/readable';

/** A project in the library beside another version of it. */
export interface Comparison {
  existing: OpenProject;
  incoming: IncomingProject;
  theirs: Project;
  merged: Project;
  /** Both histories. */
  objects: Objects;
  bases: string[];
}

const MAX_BASES = 8;

export async function compare(existing: OpenProject, incoming: IncomingProject): Promise<Comparison> {
  const ours = existing.project;
  const objects = new Map([...incoming.objects, ...existing.objects]);
  const theirs = await projectAt(objects, incoming.head);
  const bases = await mergeBases(objects, existing.state.head, incoming.head);
  const ancestors: Project[] = [];
  // With too many common ancestors to read, merging as unrelated histories is the way that loses nothing.
  if (bases.length <= MAX_BASES)
    for (const base of bases) ancestors.push(await projectAt(objects, base, ours.manifest));
  const merged = await mergeProjects({ ours, theirs, bases: ancestors });
  return { existing, incoming, theirs, merged, objects, bases };
}

const sameMembers = (a: string[], b: string[]): boolean =>
  [a, b].every((list) => new Set(list).size === new Set([...a, ...b]).size);

/** Names what two versions differ in, besides their text. */
export function otherDifferences(a: Project, b: Project): Message[] {
  const differIn = (list: (manifest: Manifest) => string[]): boolean =>
    !sameMembers(list(a.manifest), list(b.manifest));
  const hasSameExtras =
    a.extras.size === b.extras.size &&
    [...a.extras].every(([path, bytes]) => b.extras.get(path)?.equals(bytes));
  return [
    differIn((manifest) => manifest.finished_chunks) && msg('library.error.finishedMarks'),
    differIn((manifest) => manifest.translators) && msg('library.error.translators'),
    differIn((manifest) => manifest.source_translations.map(sourceKey)) && msg('library.error.sourceTexts'),
    !hasSameExtras && msg('library.error.otherFiles'),
  ].filter((what) => what !== false);
}

/** The same in all that a merge can change. */
export function isSameWork(a: Project, b: Project): boolean {
  return (
    a.chunks.size === b.chunks.size &&
    [...a.chunks].every(([path, text]) => b.chunks.get(path) === text) &&
    otherDifferences(a, b).length === 0
  );
}

/** Adds the merge commit to `objects` where one is needed, and returns the new head. */
export async function commitMerge({
  existing,
  incoming,
  theirs,
  merged,
  objects,
  bases,
}: Comparison): Promise<string> {
  const { head } = existing.state;
  if (bases.includes(incoming.head)) return head;
  if (bases.includes(head) && isSameWork(merged, theirs)) return incoming.head;
  const files = toFiles(merged, (await filesAt(objects, head)).get(MANIFEST));
  const time = Math.floor(Date.now() / 1000);
  return commitFiles(objects, files, { parents: [head, incoming.head], time, message: 'Merge' });
}

function effectOn(path: string, { existing, merged }: Comparison): Effect {
  const before = existing.project.chunks.get(path);
  const after = merged.chunks.get(path);
  if (after === before) return 'kept';
  if (after === undefined) return 'removed';
  if (hasConflict(after)) return 'conflict';
  return before === undefined ? 'added' : 'changed';
}

const BY_WEIGHT: Effect[] = ['conflict', 'removed', 'changed', 'added', 'kept'];

/** The chunks that differ, those that need most care first, with what a merge does to each. */
export function differences(comparison: Comparison): { path: string; onMerge: Effect }[] {
  const ours = comparison.existing.project.chunks;
  const theirs = comparison.theirs.chunks;
  const paths = [...new Set([...ours.keys(), ...theirs.keys()])].filter(
    (path) => ours.get(path) !== theirs.get(path),
  );
  return inReadingOrder(paths)
    .map((path) => ({ path, onMerge: effectOn(path, comparison) }))
    .sort((a, b) => BY_WEIGHT.indexOf(a.onMerge) - BY_WEIGHT.indexOf(b.onMerge));
}

export function sidesOf(
  path: string,
  { existing, theirs }: Comparison,
): Pick<ChunkChange, 'ours' | 'theirs'> {
  return { ours: readableVersions(existing.project, path), theirs: readableVersions(theirs, path) };
}
