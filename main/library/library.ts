import type { ImportedProjectData, ProjectView } from '../../shared/contract/library';

export interface Sender {
  name: string;
  /** Only where the device has proved who it is. */
  deviceId?: string;
}

export interface ReceivedFile {
  /** Where the file now lies, under its final name. */
  path: string;
  size: number;
  /** Lower-case hex. */
  sha256: string;
  /** What the sender's `receiptsOf` gave for it, passed on unread. */
  receipts?: string;
}

/** What the rest of the core asks of the library. Unknown ids and bad files throw an `AppError`. */
export interface LibraryService {
  describe(projectId: string): ProjectView;
  /** The projects marked as shared, those from an earlier preferred source language first. */
  listShared(preferredSourceLanguageIds?: string[]): ProjectView[];
  /** Writes a `.tstudio`, stamp receipts included. An unchanged project gives the same bytes again. */
  exportProject(projectId: string, file: string): Promise<void>;
  /** A zip of the text alone: no history, no translators' names. */
  publicText(projectId: string): Promise<{ name: string; bytes: Uint8Array }>;
  /**
   * Imports a received `.tstudio`; where the project exists and differs, it raises the merge alert instead.
   * Either way all is stored once this resolves, and the caller may delete `file`.
   */
  importReceived(file: string, sender: Sender, signal?: AbortSignal): Promise<ImportedProjectData[]>;
  /** Lists received plain files, up to about a thousand a call, and offers each `.tstudio` for import. */
  recordFiles(files: ReceivedFile[], sender: Sender): void;
  /** The plain files that have any receipts, so that an offer of thousands need not ask about each. */
  stampedPaths(): Set<string>;
  /** The stamp receipts, at most 4,096 characters, that travel with the plain file at `path`. */
  receiptsOf(path: string): string | undefined;
  /** Imports a translation, or else saves the bytes in the downloads folder and lists the file. */
  importDownload(download: {
    name: string;
    bytes: Uint8Array;
    sender: Sender;
  }): Promise<{ projects: ImportedProjectData[] } | { path: string }>;
}
