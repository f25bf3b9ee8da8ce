import { askThread } from '../../support/threads';
import type { DatabaseTask, RunTask } from './database.worker';

/** Settles once the task's files are closed, so that they can be moved. */
export const runInThread = (task: DatabaseTask): Promise<void> =>
  askThread<RunTask>('database.worker.cjs', task);
