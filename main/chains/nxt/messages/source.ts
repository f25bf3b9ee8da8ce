import { t } from '../../../../shared/messages/translate';
import type { SourceInbox } from '../../../inbox/source';
import { nxtNetworks } from '../networks';
import type { Services } from '../services';
import { sidesOf } from './conversation';

/** Joins the family's messages to the inbox. */
export function addMessageSource(services: Services): { close: () => Promise<void> } {
  const { inbox, ledgers, vault, arrivals, context } = services;
  let closed = false;
  let queued = false;
  let delivering = Promise.resolve();

  const box: SourceInbox = inbox.addSource({
    id: 'nxt',
    starters() {
      const starts = nxtNetworks
        .filter(({ id }) => ledgers.isOn(id))
        .map(({ id, name }) => ({
          id: `start:${id}`,
          label: t('nxt.inbox.start', { network: name }),
          detail: t('nxt.inbox.startDetail'),
        }));
      return starts.length > 0
        ? [
            ...starts,
            {
              id: 'read-disclosed',
              label: t('nxt.inbox.readShared'),
              detail: t('nxt.inbox.readSharedDetail'),
            },
          ]
        : [];
    },
    conversationActions: (key) => (sidesOf(key).own ? [{ id: 'own-key', label: t('nxt.inbox.myKey') }] : []),
    composer: async (key, options) => (await import('./compose')).composer(key, options, services),
    send: async (key, message) => (await import('./compose')).send(key, message, services),
    act: async (call) => (await import('./actions')).act(call, box, services),
  });

  const canGoOn = (): boolean => !closed && vault.isOpen();

  function deliverSoon(): void {
    if (queued) return;
    queued = true;
    delivering = delivering
      .then(async () => {
        queued = false;
        if (canGoOn() && arrivals.waiting().length > 0)
          await (await import('./deliver')).deliver(box, services, canGoOn);
      })
      .catch((error: unknown) => context.log.error('Messages could not be put in the inbox', error));
  }

  arrivals.listen(deliverSoon);
  vault.onChange(deliverSoon);
  return {
    close() {
      closed = true;
      return delivering;
    },
  };
}
