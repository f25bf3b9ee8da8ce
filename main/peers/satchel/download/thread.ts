import { Worker } from 'node:worker_threads';
import { AppError } from '../../../../shared/errors';
import { bundledFile } from '../../../bundled-file';
import type { Entry } from '../../sharing-protocol';
import { inSlices } from '../../transfers/slices';
import type { FetchJob, Report, ServeJob, Source } from './jobs';

const SPARE_MS = 60_000;

export interface Thread {
  /** Settles when the job has. A serving thread still has bytes in flight then. */
  finished: Promise<void>;
  tell(source: Source): void;
  end(): Promise<void>;
}

export interface Threads {
  /** Starts a thread for a download that is likely to come: starting takes as long as a thousand small files. */
  warmUp: () => void;
  start(job: ServeJob | FetchJob, entries: Entry[], onReport: (report: Report) => void): Thread;
}

function run(
  worker: Worker,
  job: ServeJob | FetchJob,
  entries: Entry[],
  onReport: (report: Report) => void,
): Thread {
  async function handOver(): Promise<void> {
    for await (const slice of inSlices(entries)) worker.postMessage(slice);
    worker.postMessage(job);
  }
  const handedOver = handOver();
  const finished = new Promise<void>((resolve, reject) => {
    worker.on('error', reject);
    worker.on('message', (report: Report) => {
      if (report.type === 'done') resolve();
      else if (report.type === 'failed')
        reject(new AppError(report.failure.code, report.failure.reason, { cause: new Error(report.detail) }));
      else onReport(report);
    });
    handedOver.catch(reject);
  });
  return {
    finished,
    tell: (source) => void handedOver.then(() => worker.postMessage(source)),
    end: async () => void (await worker.terminate()),
  };
}

const newWorker = (): Worker =>
  new Worker(bundledFile('download.worker.cjs'), { resourceLimits: { maxYoungGenerationSizeMb: 8 } });

/**
 * Each download has a thread. It can then read, hash and write without a hop to the thread pool, which is
 * several times faster for small files, while the core stays free to answer.
 */
export function createThreads(): Threads {
  let spare: Worker | undefined;
  let expiry: NodeJS.Timeout | undefined;

  function takeSpare(): Worker | undefined {
    const taken = spare?.off('error', dropSpare);
    spare = undefined;
    clearTimeout(expiry);
    return taken;
  }

  const dropSpare = (): void => void takeSpare()?.terminate();

  return {
    warmUp() {
      spare = (takeSpare() ?? newWorker()).on('error', dropSpare);
      spare.unref();
      expiry = setTimeout(dropSpare, SPARE_MS).unref();
    },
    start: (...download) => run(takeSpare() ?? newWorker(), ...download),
  };
}
