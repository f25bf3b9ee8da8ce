import { createPlainHost } from '../../app/host/plain-host';
import type { Notification } from '../../main/host';
import { createInbox } from '../../main/inbox/feature';
import type { ConversationSource } from '../../main/inbox/source';
import { openContext } from '../../main/open-context';
import { createVault } from '../../main/vault/feature';
import { PASSWORD, writeWallet } from './wallet';

/** A profile's real inbox, vault and database, with one source that the caller describes. */
export async function openInbox(profileDir: string, source: Partial<ConversationSource> = {}) {
  await writeWallet(profileDir);
  const notifications: Notification[] = [];
  const host = {
    ...createPlainHost(),
    notify: (notification: Notification) => notifications.push(notification),
  };
  const context = openContext({
    profileDir,
    practiceDir: profileDir,
    interfaces: ['lo'],
    protocols: [],
    host,
  });
  const vault = createVault(context);
  await vault.handlers['vault.unlock']({ password: PASSWORD });
  const inbox = createInbox(context, { vault });
  const box = inbox.addSource({
    id: 'test',
    composer: () => ({ maxCharacters: 10, maxFileBytes: 4, options: [], costsFee: false }),
    send: async () => ({ kind: 'done' }),
    ...source,
  });
  async function close() {
    await vault.close?.();
    context.db.close();
  }
  return { handlers: inbox.handlers, box, vault, context, notifications, close };
}
