import { posix } from 'node:path';
import type { ProjectSummary, SetAsideText } from '../../../shared/contract/library';
import type { Receipt } from '../../../shared/contract/content';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { pace } from '../../support/pace';
import { commitFiles, filesAt, readCommit } from '../git/commits';
import type { Objects } from '../git/objects';
import type { GitHistory, HistoryBudget } from '../git/read-history';
import { LIMITS } from '../limits';
import { decodeText } from '../project/decode-text';
import { parseJsonObject, storedFinishedCount, upgradeManifest, type Json } from '../project/manifest';
import { isChunkPath, isClutter, MANIFEST, quoted, type Files } from '../project/paths';
import { toFiles, upgradeProject, type UpgradedProject } from '../project/project';
import { manifestFromId, rescueManifest } from '../project/rescue-manifest';
import { summarise } from '../project/summary';
import { parseReceipts } from '../receipts';
import type { ProjectFolder } from './find-projects';
import { warnAbout } from './warnings';

/** A project as it arrived, checked and committed, and not yet in the library. */
export interface IncomingProject {
  head: string;
  objects: Objects;
  summary: ProjectSummary;
  setAside: SetAsideText[];
  receipts: Receipt[];
  warnings: Text[];
}

const NEWEST_KNOWN_VERSION = 8;

async function readWorkingFiles({ prefix, entries }: ProjectFolder): Promise<Files> {
  await pace();
  const kept = [...entries].filter(([path]) => !isClutter(path));
  if (kept.length > LIMITS.projectFiles)
    throw new AppError('too-large', msg('library.error.tooManyProjectFiles', { max: LIMITS.projectFiles }));
  if (kept.reduce((sum, [, { size }]) => sum + size, 0) > LIMITS.projectBytes)
    throw new AppError('too-large', msg('library.error.projectTooLarge', { maxBytes: LIMITS.projectBytes }));
  const files: Files = new Map();
  for (const [path, entry] of kept) {
    if (/\.txt$/i.test(path) && entry.size > LIMITS.chunkBytes)
      throw new AppError(
        'too-large',
        msg('library.error.fileTooLarge', { quotedPath: quoted(prefix + path), maxBytes: LIMITS.chunkBytes }),
      );
    files.set(path, await entry.read());
  }
  return files;
}

async function readFolderHistory(
  { entries }: ProjectFolder,
  budget: HistoryBudget,
  signal?: AbortSignal,
): Promise<GitHistory | undefined> {
  const git: Files = new Map();
  for (const [path, entry] of entries)
    if (/^\.git\/(objects\/|refs\/heads\/|HEAD$|packed-refs$)/.test(path))
      git.set(path.slice('.git/'.length), await entry.read());
  if (git.size === 0) return undefined;
  const { readHistory } = await import('../git/read-history');
  return readHistory(git, budget, signal);
}

/** The last committed manifest; else what the archive's own manifest or the folder's name says. */
async function fallbackManifest(
  { prefix, listing }: ProjectFolder,
  history?: GitHistory,
): Promise<Json | undefined> {
  const committed = history && (await filesAt(history.objects, history.head)).get(MANIFEST);
  const candidates = [
    committed && committed.length <= LIMITS.manifestBytes && parseJsonObject(decodeText(committed).text),
    typeof listing.id === 'string' && manifestFromId(listing.id),
    { target_language: { id: listing.target_language }, project: { id: listing.project } },
    manifestFromId(posix.basename(prefix)),
  ];
  return candidates.find((json): json is Json => Boolean(json && upgradeManifest(json)));
}

function warningsAbout({ doubts, setAside }: UpgradedProject, raw: Json): Text[] {
  const pathsWith = (kind: string): string[] =>
    doubts.filter(({ doubt }) => doubt === kind).map(({ path }) => path);
  return [
    ...warnAbout('guessedEncoding', pathsWith('guessed')),
    ...warnAbout('zeroed', pathsWith('zeroed')),
    ...warnAbout(
      'setAside',
      setAside.map(({ path }) => path),
    ),
    ...(Number(raw.package_version) > NEWEST_KNOWN_VERSION ? [msg('library.warnings.newerVersion')] : []),
  ];
}

export async function readProject(
  folder: ProjectFolder,
  budget: HistoryBudget,
  signal?: AbortSignal,
): Promise<IncomingProject> {
  const warnings: Text[] = [];
  const files = await readWorkingFiles(folder);
  const history = await readFolderHistory(folder, budget, signal).catch(() => {
    signal?.throwIfAborted();
    warnings.push(msg('library.warnings.historyDamaged'));
    return undefined;
  });

  const manifestName = quoted(folder.prefix + MANIFEST);
  let raw = parseJsonObject(folder.manifest?.text ?? '');
  if (!raw || !upgradeManifest(raw)) {
    raw = rescueManifest(folder.manifest?.text ?? '', await fallbackManifest(folder, history));
    // The oldest projects never had a manifest.
    if (folder.manifest) warnings.push(msg('library.warnings.manifestRescued', { name: manifestName }));
  }
  const project = raw && (await upgradeProject(files, raw));
  if (!raw || !project) {
    throw new AppError(
      'manifest-damaged',
      msg(folder.manifest ? 'library.error.manifestDamaged' : 'library.error.manifestMissing', {
        file: manifestName,
      }),
    );
  }

  if (folder.manifest?.doubt === 'guessed') project.doubts.unshift({ path: MANIFEST, doubt: 'guessed' });

  // These commits carry no time of their own, so every Satchel makes the same ones of the same file,
  // and two that were given it have a common ancestor.
  const objects: Objects = history?.objects ?? new Map<string, never>();
  const time = history ? readCommit(objects, history.head).time : 0;
  const stored = await commitFiles(objects, files, {
    parents: history ? [history.head] : [],
    time,
    message: 'As received',
  });
  const upgraded = toFiles(project, files.get(MANIFEST));
  await pace();
  const isCurrent =
    upgraded.size === files.size && [...upgraded].every(([path, bytes]) => files.get(path)?.equals(bytes));
  const head = isCurrent
    ? stored
    : await commitFiles(objects, upgraded, {
        parents: [stored],
        time,
        message: 'Upgrade to project version 7',
      });

  const receipts = parseReceipts(folder.listing.satchel_stamps ?? []);
  if (!receipts) warnings.push(msg('library.warnings.receiptUnreadable'));
  const counts = {
    textFiles: [...files.keys()].filter(isChunkPath).length,
    finished: storedFinishedCount(raw),
  };
  return {
    head,
    objects,
    summary: { ...(await summarise(project)), ...counts },
    setAside: project.setAside,
    receipts: receipts ?? [],
    warnings: [...warnings, ...warningsAbout(project, raw)],
  };
}
