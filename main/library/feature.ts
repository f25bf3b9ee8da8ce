import { isAbsolute } from 'node:path';
import pLimit from 'p-limit';
import type {
  ExportFormat,
  ImportedProjectData,
  libraryCalls,
  ProjectView,
} from '../../shared/contract/library';
import type { Subject } from '../../shared/contract/stamps';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { projectTitle } from '../../shared/project-names';
import type { Context, Feature } from '../context';
import { fs } from '../support/files';
import { writeFileAtomic } from '../support/write-atomic';
import { joinWarnings } from './archive/warnings';
import { saveDownload } from './downloads';
import type * as toolsModule from './project-tools';
import { createFileList, type FileList } from './file-list';
import type { Existing } from './import/importer';
import type { LibraryService, Sender } from './library';
import { createOfferedFiles } from './import/offered-files';
import { createPendingImports } from './import/pending-imports';
import { createProjectStore, toProjectView } from './store/project-store';
import { stampedPaths, travellingReceipts } from './receipts';
import { checkWork, listWorks, onceHeld } from './work-check';

export interface Library extends Feature<typeof libraryCalls>, LibraryService {
  files: Pick<FileList, 'add'>;
  /** Whether that project or file has had exactly this content on this computer. */
  onceHeld(subject: Subject, sha256: string): boolean;
}

type ProjectTools = typeof toolsModule & ReturnType<typeof toolsModule.createProjectTools>;

const isTranslationName = (path: string): boolean => /\.tstudio(\.zip)?$/i.test(path);
const cancelled = (): AppError => new AppError('cancelled', msg('library.error.cancelled'));

export function createLibrary(context: Context): Library {
  const { db, host, openers } = context;
  const store = createProjectStore(context);
  const pending = createPendingImports(context);
  const files = createFileList(context);
  const offered = createOfferedFiles(context.alerts);
  const closing = new AbortController();
  let fileImports = new AbortController();
  let tools: Promise<ProjectTools> | undefined;

  // One at a time: a change is worked out from the project as it is, and must land on just that.
  const queue = pLimit(1);
  function inTurn<Result>(work: (tools: ProjectTools) => Result | Promise<Result>): Promise<Result> {
    return queue(async () => {
      if (closing.signal.aborted) throw new AppError('closing', msg('common.error.closing'));
      tools ??= import('./project-tools').then((loaded) => ({
        ...loaded,
        ...loaded.createProjectTools(context, store, pending),
      }));
      return work(await tools);
    });
  }

  async function importFrom(
    source: string | Buffer,
    { sender, existing, signal }: { sender: Sender | null; existing: Existing; signal?: AbortSignal },
  ): Promise<ImportedProjectData[]> {
    const stop = new AbortController();
    const abort = (): void => stop.abort(cancelled());
    try {
      return await inTurn(async ({ importer, loadArchive }) => {
        if (signal?.aborted) throw cancelled();
        for (const other of [signal, closing.signal]) other?.addEventListener('abort', abort);
        const archive = typeof source === 'string' ? await loadArchive(source) : source;
        return importer.importArchive(archive, { sender, existing, signal: stop.signal });
      });
    } finally {
      for (const other of [signal, closing.signal]) other?.removeEventListener('abort', abort);
    }
  }

  async function receive(
    source: string | Buffer,
    sender: Sender,
    signal?: AbortSignal,
  ): Promise<ImportedProjectData[]> {
    const projects = await importFrom(source, { sender, existing: 'ask', signal });
    // The merge dialog shows the warnings of a project that waits to be merged.
    for (const project of projects.filter(
      ({ outcome, warnings }) => outcome === 'added' && warnings.length > 0,
    ))
      context.alerts.notice(projectTitle(project), joinWarnings(project.warnings));
    return projects;
  }

  async function exportTo(id: string, file: string, format: ExportFormat): Promise<void> {
    // The export replaces whatever is at that path, and would replace a device or a pipe too.
    if (fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false)
      throw new AppError('not-a-file', msg('library.error.badDestination'));
    const bytes = await inTurn(async ({ cache, exportAs }) => {
      const open = await cache.open(id);
      return exportAs(
        format,
        open,
        travellingReceipts(db, { kind: 'project', id }, open.state.summary.sha256),
      );
    });
    await writeFileAtomic(file, bytes);
  }

  const list = (): ProjectView[] => store.list('present').map(toProjectView);

  openers.add((target) => {
    const isOurs = isAbsolute(target) && /\.(tstudio|zip)$/i.test(target);
    if (isOurs) offered.offer([target], null);
    return isOurs;
  });

  return {
    files,
    onceHeld: (subject, sha256) => onceHeld(db, subject, sha256),
    start: () => pending.announce(),
    async close() {
      closing.abort();
      await queue(() => undefined);
    },

    describe: (id) => toProjectView(store.get(id)),
    listShared(preferred = []) {
      const rank = ({ sourceLanguageIds }: ProjectView): number => {
        const index = preferred.findIndex((id) => sourceLanguageIds.includes(id));
        return index < 0 ? preferred.length : index;
      };
      return list()
        .filter(({ shared }) => shared)
        .sort((a, b) => rank(a) - rank(b));
    },
    exportProject: (id, file) => exportTo(id, file, 'tstudio'),
    publicText: (id) =>
      inTurn(async ({ cache, publicArchive }) => ({
        name: `${id}.zip`,
        bytes: await publicArchive(await cache.open(id)),
      })),
    importReceived: receive,
    recordFiles(received, sender) {
      files.record(received, sender);
      offered.offer(received.map(({ path }) => path).filter(isTranslationName), sender.name);
    },
    stampedPaths: () => stampedPaths(db),
    receiptsOf(path) {
      const receipts = travellingReceipts(db, { kind: 'file', id: path });
      return receipts.length > 0 ? JSON.stringify(receipts) : undefined;
    },
    async importDownload({ name, bytes, sender }) {
      const content = Buffer.from(bytes);
      try {
        return { projects: await receive(content, sender) };
      } catch (error) {
        if (!(error instanceof AppError) || isTranslationName(name) || closing.signal.aborted) throw error;
      }
      const saved = await saveDownload(host.downloadsDir, name, content);
      files.record([saved], sender);
      return { path: saved.path };
    },

    handlers: {
      ...offered.handlers,
      'library.list': list,
      'library.import': ({ path, existing }) =>
        importFrom(path, { sender: files.senderOf(path), existing, signal: fileImports.signal }),
      'library.cancelImports': () => {
        fileImports.abort();
        fileImports = new AbortController();
      },
      'library.preview': ({ pendingId, ...page }) =>
        inTurn(({ importer }) => importer.preview(pendingId, page)),
      'library.decide': ({ pendingId, choice }) =>
        inTurn(({ importer }) => importer.decide(pendingId, choice)),
      'library.read': ({ id, chapter }) =>
        inTurn(async ({ cache, readChapter }) => readChapter((await cache.open(id)).project, chapter)),
      'library.conflict': ({ id, at }) =>
        inTurn(async ({ cache, findConflict }) => findConflict((await cache.open(id)).project, at)),
      'library.resolve': (answer) =>
        inTurn(async ({ cache, resolveConflict }) => ({
          changeId: await resolveConflict({ db, store, cache }, answer),
        })),
      'library.history': ({ id }) => ({ changes: store.history(id), setAside: store.get(id).state.setAside }),
      'library.undo': ({ changeId }) => inTurn(() => ({ changeId: store.undo(changeId) })),
      'library.remove': ({ id }) =>
        inTurn(() => ({
          changeId: store.record({ kind: 'removed', state: store.get(id).state, present: false }),
        })),
      'library.removed': () =>
        store.list('removed').map((project) => ({ ...toProjectView(project), changeId: project.changeId })),
      'library.erase': ({ id }) => inTurn(() => store.erase(id)),
      'library.setShared': ({ id, shared }) => store.setShared(id, shared),
      'library.export': async ({ id, file, format }) => {
        await exportTo(id, file, format);
        return { file };
      },
      'library.files': (query) => files.page(query),
      'library.addFile': ({ path }) => files.add(path),
      'library.forgetFile': ({ path }) => files.forget(path),
      'library.works': () => listWorks({ store, files }),
      'library.checkWork': ({ deviceIds, ...work }) => checkWork({ db, store }, work, deviceIds),
    },
  };
}
