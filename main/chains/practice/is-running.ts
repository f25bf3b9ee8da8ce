import { fs } from '../../support/files';

/** Whether one of this user's processes has that id. */
export function isRunning(pid: number): boolean {
  try {
    if (!(pid > 0 && process.kill(pid, 0))) return false;
    // In a container, an orphan that has ended may never be reaped, and would answer for ever.
    return process.platform !== 'linux' || !fs.readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
  } catch {
    return false;
  }
}
