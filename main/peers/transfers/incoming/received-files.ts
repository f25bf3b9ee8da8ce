import type { LibraryService } from '../../../library/library';
import type { Log } from '../../../storage/log';
import { pace } from '../../../support/pace';
import { stop } from '../stops';
import type { IncomingTransfer } from '../transfer-record';
import type { StoredFile } from './destination';

/** Few enough that recording them keeps no call waiting. */
const FILES_PER_RECORD = 250;

/** Hands the files of one incoming transfer to the library. */
export interface ReceivedFiles {
  add(files: StoredFile[]): void;
  recorded(): Promise<void>;
  /** Does nothing unless the transfer is a project bound for the library. */
  importProject(signal: AbortSignal): Promise<void>;
}

interface Uses {
  transfer: IncomingTransfer;
  stamps: Record<string, string> | undefined;
  library: Pick<LibraryService, 'importReceived' | 'recordFiles'>;
  log: Log;
}

export function createReceivedFiles({ transfer, stamps = {}, library, log }: Uses): ReceivedFiles {
  const sender = { name: transfer.deviceName, deviceId: transfer.resumable ? transfer.deviceId : undefined };
  const receipts = new Map(Object.entries(stamps));
  const isForLibrary = transfer.kind === 'project' && !transfer.receiving.into;
  const queue: StoredFile[] = [];
  let recording: Promise<void> | undefined;

  async function recordQueue(): Promise<void> {
    do {
      await pace();
      const files = queue
        .splice(0, FILES_PER_RECORD)
        .map(({ offeredPath, ...file }) => ({ ...file, receipts: receipts.get(offeredPath) }));
      try {
        library.recordFiles(files, sender);
      } catch (error) {
        log.warn('Received files were stored, but not listed in the library', error);
      }
    } while (queue.length > 0);
    recording = undefined;
  }

  return {
    add(files) {
      for (const file of files) queue.push(file);
      if (isForLibrary || files.length === 0) return;
      transfer.path ??= files[0]?.path ?? null;
      recording ??= recordQueue();
    },
    recorded: async () => recording,
    async importProject(signal) {
      if (!isForLibrary) return;
      const [archive] = queue;
      if (!archive) throw stop('bad-data');
      const [project] = await library.importReceived(archive.path, sender, signal);
      // The list says what arrived, which need not be what the offer claimed.
      if (!project) return;
      const { id, name, languageName: language, progress } = project;
      Object.assign(transfer, { title: name, project: { id, name, language, progress } });
    },
  };
}
