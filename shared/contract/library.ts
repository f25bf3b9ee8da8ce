import { z } from 'zod';
import { Id, nothing } from './define';

export const Sha256 = z.string().regex(/^[0-9a-f]{64}$/, 'expected a SHA-256 in lower-case hex');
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

export const ProjectView = ProjectSummary.extend({
  /** Who sent the latest import; null for a file opened on this computer. */
  sender: z.string().nullable(),
  importedAt: z.number(),
  changedAt: z.number(),
  /** Nearby devices may list it and fetch it. */
  shared: z.boolean(),
});
export type ProjectView = z.infer<typeof ProjectView>;

export const ImportedProject = ProjectSummary.extend({
  /** `waiting`: the project exists, and an alert asks whether to merge, replace or keep. */
  outcome: z.enum(['added', 'merged', 'replaced', 'kept', 'unchanged', 'waiting']),
  /** What `library.undo` takes, when the library changed. */
  changeId: z.number().nullable(),
  /** What `library.preview` and `library.decide` take, while it is waiting. */
  pendingId: Id.nullable(),
  warnings: z.array(z.string()),
});
export type ImportedProject = z.infer<typeof ImportedProject>;

/** One exact content, as a payment request names it. It is small and bounded, so it can go on a wire. */
export const Work = z.object({
  kind: z.enum(['project', 'file']),
  /** A project's id or a file's name: it tells another version of a work from an unknown one. */
  key: z.string().min(1).max(255),
  title: z.string().min(1).max(255),
  sha256: Sha256,
});
export type Work = z.infer<typeof Work>;

export const libraryCalls = {};

export const libraryEvents = { 'library.changed': nothing };
