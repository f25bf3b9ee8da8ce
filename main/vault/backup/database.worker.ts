import { parentPort, workerData } from 'node:worker_threads';
import { AppError, toFailure } from '../../../shared/errors';
import { openDatabase } from '../../storage/database';
import { migrations } from '../../storage/migrations';
import type { DatabaseTask } from './database-thread';
import { refillTables } from './refill';

function run(task: DatabaseTask): void {
  const db = openDatabase(task.path, migrations);
  try {
    if (task.kind === 'compact') db.run('VACUUM INTO ?', [task.into]);
    if (task.kind === 'refill') refillTables(db, task.tables, task.savedPath);
    // Closing would swallow a failure to do this, and leave the changes in a file that is not moved along.
    db.checkpoint();
  } finally {
    db.close();
  }
}

try {
  run(workerData as DatabaseTask);
} catch (error) {
  if (!(error instanceof AppError)) throw error;
  parentPort?.postMessage(toFailure(error));
}
