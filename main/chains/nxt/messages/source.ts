import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import type { Inbox } from '../../../inbox/feature';
import type { SourceInbox } from '../../../inbox/source';
import type { Ledgers } from '../../../ledgers/feature';
import type { PaymentPath } from '../../../payments/payments';
import type { Vault } from '../../../vault/vault';
import type { Accounts } from '../../../wallet/accounts';
import type { ClientOf } from '../client/client';
import { nxtNetworks } from '../networks';
import { sidesOf } from './conversation';
import { createMessageQueue, type MessageQueue } from './queue';

interface Uses {
  inbox: Pick<Inbox, 'addSource'>;
  ledgers: Pick<Ledgers, 'open' | 'isOn'>;
  vault: Pick<Vault, 'isOpen' | 'onChange' | 'deriveKey' | 'secret'>;
  accounts: Pick<Accounts, 'list'>;
  payments: Pick<PaymentPath, 'draft'>;
  clientOf: ClientOf;
}

/** Joins the family's messages to the inbox. What is added to `queue` gets there as soon as it can be read. */
export function addMessageSource(
  { db, log, scheduler }: Pick<Context, 'db' | 'log' | 'scheduler'>,
  uses: Uses,
): { queue: MessageQueue; deliverSoon: () => void } {
  const { ledgers, vault, accounts, payments, clientOf } = uses;

  const inbox: SourceInbox = uses.inbox.addSource({
    id: 'nxt',
    starters() {
      const starts = nxtNetworks
        .filter(({ id }) => ledgers.isOn(id))
        .map(({ id, name }) => ({
          id: `start:${id}`,
          label: msg('nxt.inbox.start', { network: name }),
          detail: msg('nxt.inbox.startDetail'),
        }));
      return starts.length > 0
        ? [
            ...starts,
            {
              id: 'read-disclosed',
              label: msg('nxt.inbox.readShared'),
              detail: msg('nxt.inbox.readSharedDetail'),
            },
          ]
        : [];
    },
    conversationActions: (key) =>
      sidesOf(key).own ? [{ id: 'own-key', label: msg('nxt.inbox.myKey') }] : [],
    composer: async (key, options) => (await import('./compose')).composer(key, options, { ledgers, log }),
    send: async (key, message) => (await import('./compose')).send(key, message, { accounts, payments }),
    act: async (call) => (await import('./actions')).act(call, { db, inbox, ledgers, accounts, clientOf }),
  });

  const canGoOn = (): boolean => !scheduler.closing.aborted && vault.isOpen();

  async function deliverQueued(): Promise<void> {
    if (!canGoOn() || queue.isEmpty()) return;
    await (await import('./deliver')).deliver({ db, queue, inbox, vault, accounts, clientOf }, canGoOn);
  }

  // A short command sends and syncs too.
  const delivery = scheduler.add('Putting Nxt messages in the inbox', deliverQueued, { immediate: true });
  const deliverSoon = (): void => delivery.wake();
  const queue = createMessageQueue(db, deliverSoon);
  vault.onChange(deliverSoon);
  return { queue, deliverSoon };
}
