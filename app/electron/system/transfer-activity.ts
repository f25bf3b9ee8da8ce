import { powerSaveBlocker, type BrowserWindow } from 'electron';
import type { Client } from '../../../shared/contract/client';

const NO_PROGRESS = -1;
const UNKNOWN_PROGRESS = 2;

/** Shows transfers on the taskbar and keeps the computer awake for them. Tells whether one is going on. */
export function followTransfers(window: BrowserWindow, { call, on }: Client): () => boolean {
  let awake: number | undefined;

  async function update(): Promise<void> {
    const { active, fraction } = await call('transfers.activity');
    if (!window.isDestroyed())
      window.setProgressBar(active > 0 ? (fraction ?? UNKNOWN_PROGRESS) : NO_PROGRESS);
    if (active > 0) {
      awake ??= powerSaveBlocker.start('prevent-app-suspension');
    } else if (awake !== undefined) {
      powerSaveBlocker.stop(awake);
      awake = undefined;
    }
  }

  on('transfers.changed', () => void update());
  return () => awake !== undefined;
}
