import { isDeepStrictEqual } from 'node:util';
import {
  Effect,
  type Choice,
  type ImportedProjectData,
  type MergePreviewData,
  type ProjectSummary,
} from '../../../shared/contract/library';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import { readArchive } from '../archive/read-archive';
import type { IncomingProject } from '../archive/read-project';
import { recordOrigin } from '../origins';
import {
  commitMerge,
  compare,
  differences,
  isSameWork,
  otherDifferences,
  sidesOf,
  type Comparison,
} from './comparison';
import { decodeBundle, encodeBundle } from '../git/objects';
import type { Sender } from '../library';
import type { PendingImports } from './pending-imports';
import type { ProjectStore } from '../store/project-store';
import type { ProjectState } from '../store/records';
import { summarise } from '../project/summary';
import type { ProjectCache } from '../store/project-cache';
import { saveReceipts } from '../receipts';

export type Existing = Choice | 'ask' | 'refuse';

/** The caller runs one of these methods at a time. */
export interface Importer {
  importArchive(
    archive: Buffer,
    options: { sender: Sender | null; existing: Existing; signal: AbortSignal },
  ): Promise<ImportedProjectData[]>;
  preview(pendingId: string, page: { offset: number; limit: number }): Promise<MergePreviewData>;
  decide(pendingId: string, choice: Choice): Promise<ImportedProjectData>;
}

/** The last step of an import. It only writes, so several can share one transaction. */
type Write = () => ImportedProjectData;

interface Uses extends Pick<Context, 'db' | 'events'> {
  store: ProjectStore;
  cache: ProjectCache;
  pending: PendingImports;
}

function projectExists(id: string, comparison: Comparison): AppError {
  const count = differences(comparison).length;
  const others = otherDifferences(comparison.existing.project, comparison.theirs);
  return new AppError(
    'project-exists',
    count > 0 || others.length === 0
      ? msg('library.error.textDiffers', { projectId: id, chunks: count })
      : msg('library.error.detailsDiffer', {
          projectId: id,
          details: others.reduce((first, second) => msg('library.error.both', { first, second })),
        }),
  );
}

export function createImporter({ db, events, store, cache, pending }: Uses): Importer {
  async function plan(incoming: IncomingProject, sender: string | null, existing: Existing): Promise<Write> {
    const { id } = incoming.summary;
    const { head, summary, setAside, warnings } = incoming;
    const asReceived: ProjectState = { head, summary, setAside, sender, importedAt: Date.now() };
    const result = (
      outcome: ImportedProjectData['outcome'],
      shown: ProjectSummary,
      more = {},
    ): ImportedProjectData => ({
      ...shown,
      outcome,
      warnings,
      changeId: null,
      pendingId: null,
      ...more,
    });
    const keepReceipts = (): void => saveReceipts(db, { kind: 'project', id }, incoming.receipts);

    async function change(
      kind: 'added' | 'merged' | 'replaced',
      state: ProjectState,
      objects = incoming.objects,
    ): Promise<Write> {
      const bundle = await cache.bundleNew(id, objects);
      return () => {
        store.addBundle(id, bundle);
        keepReceipts();
        return result(kind, state.summary, { changeId: store.record({ kind, state, sender }) });
      };
    }

    async function unchanged(comparison: Comparison): Promise<Write> {
      const stored = comparison.existing;
      const mergedHead = await commitMerge(comparison);
      const bundle =
        mergedHead === stored.state.head ? undefined : await cache.bundleNew(id, comparison.objects);
      return () => {
        if (bundle) {
          store.addBundle(id, bundle);
          store.moveHead(stored, mergedHead);
        }
        keepReceipts();
        return result('unchanged', stored.state.summary);
      };
    }

    const stored = store.find(id);
    if (!stored) return change('added', asReceived);
    if (existing === 'keep') return () => result('kept', stored.state.summary);

    const comparison = await compare(await cache.open(id), incoming);
    const ours = comparison.existing.project;
    const bringsNothing = isSameWork(ours, comparison.merged);
    const isSame = bringsNothing && isSameWork(ours, comparison.theirs);
    // A merge keeps our names for the book and the language; replacing takes theirs.
    if (existing === 'replace' && !(isSame && isDeepStrictEqual(ours.manifest, comparison.theirs.manifest)))
      return change('replaced', asReceived);
    if (isSame) return unchanged(comparison);
    // Someone who opens an older version may want to go back to it, so the window still asks.
    if (bringsNothing && existing !== 'ask') return unchanged(comparison);
    if (existing === 'refuse') throw projectExists(id, comparison);
    if (existing === 'ask') {
      const bundle = await encodeBundle(incoming.objects);
      return () => result('waiting', summary, { pendingId: pending.add(incoming, sender, bundle) });
    }
    const bothSetAside = new Map(
      [...stored.state.setAside, ...setAside].map((text) => [JSON.stringify(text), text]),
    );
    const merged = {
      ...asReceived,
      head: await commitMerge(comparison),
      summary: await summarise(comparison.merged),
      setAside: [...bothSetAside.values()],
    };
    return change('merged', merged, comparison.objects);
  }

  function writeAll<Result>(work: () => Result): Result {
    const result = db.transaction(work);
    pending.announce();
    events.emit('library.changed');
    events.emit('stamps.changed');
    return result;
  }

  async function loadPending(
    pendingId: string,
  ): Promise<{ incoming: IncomingProject; sender: string | null }> {
    const { incoming, sender, bundle } = pending.get(pendingId);
    return { incoming: { ...incoming, objects: await decodeBundle(bundle) }, sender };
  }

  return {
    async importArchive(archive, { sender, existing, signal }) {
      const projects = await readArchive(archive, signal);
      const writes: Write[] = [];
      for (const incoming of projects) writes.push(await plan(incoming, sender?.name ?? null, existing));
      signal.throwIfAborted();
      return writeAll(() => {
        for (const { summary } of projects) recordOrigin(db, summary, sender);
        return writes.map((write) => write());
      });
    },

    async preview(pendingId, { offset, limit }) {
      const { incoming, sender } = await loadPending(pendingId);
      const { id, finished } = incoming.summary;
      const comparison = store.find(id) && (await compare(await cache.open(id), incoming));
      const changes = comparison ? differences(comparison) : [];
      const counts = Effect.options.map((effect) => [
        effect,
        changes.filter(({ onMerge }) => onMerge === effect).length,
      ]);
      return {
        incoming: incoming.summary,
        sender,
        warnings: incoming.warnings,
        inLibrary: comparison !== undefined,
        related: comparison?.bases.length !== 0,
        effects: Object.fromEntries(counts) as MergePreviewData['effects'],
        finished: {
          now: comparison?.existing.project.manifest.finished_chunks.length ?? 0,
          merged: comparison?.merged.manifest.finished_chunks.length ?? finished,
        },
        total: changes.length,
        changes: comparison
          ? changes
              .slice(offset, offset + limit)
              .map((change) => ({ ...change, ...sidesOf(change.path, comparison) }))
          : [],
      };
    },

    async decide(pendingId, choice) {
      const { incoming, sender } = await loadPending(pendingId);
      const write = await plan(incoming, sender, choice);
      return writeAll(() => {
        pending.remove(pendingId);
        return write();
      });
    },
  };
}
