import { z } from 'zod';
import { ProjectName, Sha256, Work } from './content';
import { call, FilePath, Id, nothing, Words } from './define';

export const Direction = z.enum(['ltr', 'rtl']);
export type Direction = z.infer<typeof Direction>;

/** What can be told of a project without opening it. */
export const ProjectSummary = z.object({
  /** `<language>_<book>_<type>[_<resource>]`, as translationStudio derives it. */
  id: Id,
  name: z.string(),
  languageId: z.string(),
  languageName: z.string(),
  direction: Direction,
  /** The resource's name for a text, such as "Regular"; otherwise the type's, such as "Notes". */
  edition: z.string(),
  sourceLanguageIds: z.array(z.string()),
  textFiles: z.number(),
  finished: z.number(),
  conflicts: z.number(),
  /** The finished share of the chunks that it holds, from 0 to 1. */
  progress: z.number(),
  /** Of the text alone: history, names and finished marks do not count. */
  sha256: Sha256,
});
export type ProjectSummary = z.infer<typeof ProjectSummary>;

const ShownSummary = ProjectSummary.extend({ name: ProjectName, edition: ProjectName });

export const ProjectView = ShownSummary.extend({
  /** Who sent the latest import; null for a file opened on this computer. */
  sender: z.string().nullable(),
  importedAt: z.number(),
  changedAt: z.number(),
  /** Nearby devices may list and fetch the project. */
  shared: z.boolean(),
});
export type ProjectView = z.infer<typeof ProjectView>;

export const ImportedProject = ShownSummary.extend({
  /** `waiting`: the project exists, and an alert asks whether to merge, replace or keep. */
  outcome: z.enum(['added', 'merged', 'replaced', 'kept', 'unchanged', 'waiting']),
  /** What `library.undo` takes, when the library changed. */
  changeId: z.number().nullable(),
  /** What `library.preview` and `library.decide` take, while it is waiting. */
  pendingId: Id.nullable(),
  warnings: z.array(Words),
});
export type ImportedProject = z.infer<typeof ImportedProject>;
export type ImportedProjectData = z.input<typeof ImportedProject>;

const Arrival = z.object({ sender: z.string().nullable(), at: z.number() });

/** `held` is false where the library has since moved on to other content, or never took it in. */
const WorkCopy = Arrival.extend({ title: z.string(), held: z.boolean(), path: FilePath.optional() });
export type WorkCopy = z.infer<typeof WorkCopy>;

/** Exactly that content, but the user's own or from a device outside `deviceIds`. */
const otherCopy = WorkCopy.optional();

export const WorkStatus = z.discriminatedUnion('state', [
  /** `hadBefore`: the content was here as the user's own before it was sent. */
  WorkCopy.extend({ state: z.literal('received'), hadBefore: z.boolean() }),
  Arrival.extend({ state: z.literal('other-version'), otherCopy }),
  z.object({ state: z.literal('not-received'), otherCopy }),
]);
export type WorkStatus = z.infer<typeof WorkStatus>;

export const FileView = z.object({
  path: FilePath,
  name: z.string(),
  size: z.number(),
  /** Of the file as it was when it arrived or was added. */
  sha256: Sha256,
  sender: z.string().nullable(),
  at: z.number(),
});
export type FileView = z.infer<typeof FileView>;

/** A text whose place another took when an old project was brought up to date. */
export const SetAsideText = z.object({ path: z.string(), text: z.string() });
export type SetAsideText = z.infer<typeof SetAsideText>;

export const Span = z.object({ kind: z.enum(['text', 'verse', 'note']), text: z.string() });
export type Span = z.infer<typeof Span>;

export const Block = z.object({
  style: z.enum([
    'book-title',
    'title',
    'heading',
    'paragraph',
    'poetry-1',
    'poetry-2',
    'poetry-3',
    'reference',
  ]),
  direction: Direction,
  spans: z.array(Span),
  /** The chunk's path, where this is only the first of its conflicting versions. */
  conflict: z.string().optional(),
});
export type Block = z.infer<typeof Block>;

export const ChapterView = z.object({
  chapters: z.array(z.object({ id: z.string(), hasConflict: z.boolean() })),
  /** Null for a project with no text. */
  chapter: z.string().nullable(),
  blocks: z.array(Block),
});
export type ChapterView = z.infer<typeof ChapterView>;

/** `text` is as stored; `readable` has no markers. */
const Version = z.object({ text: z.string(), readable: z.string(), direction: Direction });
export type Version = z.infer<typeof Version>;

export const ConflictView = z.object({
  path: z.string(),
  versions: z.array(Version),
  seen: Sha256,
  /** Among all of the project's conflicts, from 0. */
  position: z.number(),
  total: z.number(),
});
export type ConflictView = z.infer<typeof ConflictView>;

export const Effect = z.enum(['added', 'changed', 'removed', 'conflict', 'kept']);
export type Effect = z.infer<typeof Effect>;

/** A chunk that differs. A side has several versions where it holds a conflict, and none where it lacks the chunk. */
export const ChunkChange = z.object({
  path: z.string(),
  ours: z.array(Version),
  theirs: z.array(Version),
  onMerge: Effect,
});
export type ChunkChange = z.infer<typeof ChunkChange>;

export const MergePreview = z.object({
  incoming: ShownSummary,
  sender: z.string().nullable(),
  warnings: z.array(Words),
  /** False where the project was removed since, so that there is nothing to compare with. */
  inLibrary: z.boolean(),
  /** Whether the two share history. Without it, every chunk that differs is a conflict. */
  related: z.boolean(),
  effects: z.record(Effect, z.number()),
  finished: z.object({ now: z.number(), merged: z.number() }),
  total: z.number(),
  changes: z.array(ChunkChange),
});
export type MergePreview = z.infer<typeof MergePreview>;
export type MergePreviewData = z.input<typeof MergePreview>;

export const ChangeView = z.object({
  id: z.number(),
  kind: z.enum(['added', 'merged', 'replaced', 'resolved', 'removed', 'undone']),
  sender: z.string().nullable(),
  at: z.number(),
});
export type ChangeView = z.infer<typeof ChangeView>;

export const Choice = z.enum(['merge', 'replace', 'keep']);
export type Choice = z.infer<typeof Choice>;

export const ExportFormat = z.enum(['tstudio', 'usfm', 'markdown']);
export type ExportFormat = z.infer<typeof ExportFormat>;

const WhichProject = z.object({ id: Id });
const Page = {
  offset: z.number().int().min(0).default(0),
  limit: z.number().int().min(1).max(200).default(50),
};
const Changed = z.object({ changeId: z.number() });

export const libraryCalls = {
  'library.list': call(nothing, z.array(ProjectView)),
  /** Where a project exists and differs, `ask` raises an alert and `refuse` fails, importing nothing. */
  'library.import': call(
    z.object({ path: FilePath, existing: z.enum([...Choice.options, 'ask', 'refuse']).default('ask') }),
    z.array(ImportedProject),
  ),
  'library.cancelImports': call(nothing, nothing),
  /** Files that were opened from outside or received, and wait behind an alert to be imported. */
  'library.offeredFiles': call(
    z.object({ offerId: Id }),
    z.object({
      files: z.array(z.object({ path: FilePath, name: z.string() })),
      sender: z.string().nullable(),
    }),
  ),
  'library.closeOffer': call(z.object({ offerId: Id }), nothing),
  'library.preview': call(z.object({ pendingId: Id, ...Page }), MergePreview),
  'library.decide': call(z.object({ pendingId: Id, choice: Choice }), ImportedProject),
  'library.read': call(WhichProject.extend({ chapter: z.string().max(1024).optional() }), ChapterView),
  /** The conflict at that position or chunk path, or else the next one, or the last. Null if there is none. */
  'library.conflict': call(
    WhichProject.extend({ at: z.union([z.number().int().min(0), FilePath]) }),
    ConflictView.nullable(),
  ),
  /** `seen` is the conflict's own, so that a version that arrived meanwhile is not dropped unseen. */
  'library.resolve': call(
    WhichProject.extend({ path: FilePath, seen: Sha256, text: z.string().max(250_000) }),
    Changed,
  ),
  'library.history': call(
    WhichProject,
    z.object({ changes: z.array(ChangeView), setAside: z.array(SetAsideText) }),
  ),
  /** Puts the project back as it was before that change. That is a change too, so it can be undone. */
  'library.undo': call(Changed, Changed),
  'library.remove': call(WhichProject, Changed),
  'library.removed': call(nothing, z.array(ProjectView.extend(Changed.shape))),
  /** Deletes a removed project for good. */
  'library.erase': call(WhichProject, nothing),
  'library.setShared': call(WhichProject.extend({ shared: z.boolean() }), nothing),
  'library.export': call(
    WhichProject.extend({ file: FilePath, format: ExportFormat.default('tstudio') }),
    z.object({ file: FilePath }),
  ),
  'library.files': call(
    z.object({ search: z.string().max(200).default(''), ...Page }),
    z.object({ total: z.number(), files: z.array(FileView.extend({ stamped: z.boolean() })) }),
  ),
  /** Lists a file of one's own where it lies, so that it can be stamped or named in a request. */
  'library.addFile': call(z.object({ path: FilePath }), FileView.pick({ name: true, sha256: true })),
  /** Only from the list: the file stays. */
  'library.forgetFile': call(z.object({ path: FilePath }), nothing),
  /** What a request can name: every project with text, and the latest files. */
  'library.works': call(nothing, z.array(Work)),
  /** Whether one of `deviceIds` sent that work; without them, whether anybody did. */
  'library.checkWork': call(Work.extend({ deviceIds: z.array(Id).max(1000).optional() }), WorkStatus),
};

export const libraryEvents = { 'library.changed': nothing };
