import { Worker } from 'node:worker_threads';
import { AppError, type Failure } from '../../../shared/errors';
import { bundledFile } from '../../bundled-file';

/** Long work on a database file that nothing else has open. Opening the file migrates it to today's version. */
export type DatabaseTask = { path: string } & (
  | { kind: 'migrate' }
  | { kind: 'compact'; into: string }
  | { kind: 'refill'; tables: string[]; savedPath: string | undefined }
);

/** Settles once the thread has ended, so that its files can be moved. */
export function runInThread(task: DatabaseTask): Promise<void> {
  return new Promise((resolve, reject) => {
    let failure: Error | undefined;
    new Worker(bundledFile('database.worker.cjs'), { workerData: task })
      .on('message', ({ code, reason }: Failure) => (failure = new AppError(code, reason)))
      .on('error', (error: Error) => (failure = error))
      .on('exit', (status) => {
        if (!failure && status === 0) resolve();
        else reject(failure ?? new Error(`The database thread ended with ${status}`));
      });
  });
}
