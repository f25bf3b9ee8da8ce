import { openDatabase } from '../../storage/database';
import { migrations } from '../../storage/migrations';
import { answerParent } from '../../support/threads';
import { refillTables } from './refill';

/** Long work on a database file that nothing else has open. Opening the file migrates it to today's version. */
export type DatabaseTask = { path: string } & (
  | { kind: 'migrate' }
  | { kind: 'compact'; into: string }
  | { kind: 'refill'; tables: string[]; savedPath: string | undefined }
);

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
export type RunTask = typeof run;

void answerParent(run);
