import type { Failure } from '../../../../shared/errors';
import type { Certificate } from '../../certificate';
import type { DownloadPaths, StoredFile } from '../../transfers/incoming/destination';

export const STALL_MS = 30_000;
const REPORT_MS = 100;

interface Common {
  identity: Certificate;
  /** The one device that may be at the other end. */
  deviceId: string;
  host: string;
  stallMs: number;
}

export interface ServeJob extends Common {
  role: 'serve';
  ports: number[];
  token: Uint8Array;
}

export interface FetchJob extends Common {
  role: 'fetch';
  paths: DownloadPaths;
  wanted: number[];
}

export interface Source {
  port: number;
  token: Uint8Array;
}

/** What a download's thread tells the core. */
export type Report =
  | { type: 'listening'; port: number }
  | { type: 'accepted'; indexes: number[]; bytesResumed: number }
  /** The thread has seen what earlier attempts left, and needs only a `Source`. */
  | { type: 'ready'; bytesResumed: number }
  | { type: 'progress'; bytes: number; stored: StoredFile[] }
  | { type: 'folder'; path: string }
  | { type: 'done' }
  | { type: 'failed'; failure: Failure; detail: string };

export interface Progress {
  add(bytes: number): void;
  stored(file: StoredFile): void;
  flush(): void;
}

/** Gathers progress, so that the core hears of it ten times a second at most. */
export function createProgress(report: (report: Report) => void): Progress {
  let bytes = 0;
  let stored: StoredFile[] = [];
  let timer: NodeJS.Timeout | undefined;
  let reportedAt = performance.now();

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    reportedAt = performance.now();
    report({ type: 'progress', bytes, stored });
    stored = [];
  }

  // A fast transfer may not let timers run, and a stalled one calls nothing.
  function changed(): void {
    if (performance.now() - reportedAt >= REPORT_MS) flush();
    else timer ??= setTimeout(flush, REPORT_MS);
  }

  return {
    flush,
    add(more) {
      bytes += more;
      changed();
    },
    stored(file) {
      stored.push(file);
      changed();
    },
  };
}
