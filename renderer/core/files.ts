import { t } from '../../shared/messages/translate';
import { attempt, toast } from '../ui/toasts';
import { bridge, call } from './bridge';

/** Empty when the user cancels. */
export const pickPaths = bridge.pickPaths;

/** Asks where to save, has `write` put the file there, and says where it went. False when cancelled. */
export async function saveAs(name: string, write: (path: string) => Promise<unknown>): Promise<boolean> {
  const path = await call('app.pickSavePath', { name });
  if (path === null) return false;
  await write(path);
  toast(t('common.savedTo', { path }), {
    action: { label: t('common.showInFolder'), run: () => attempt(call('app.reveal', { path })) },
  });
  return true;
}
