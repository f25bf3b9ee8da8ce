import { createHash } from 'node:crypto';
import type { LinkView } from '../../shared/contract/wallet';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { COIN, type Network, type Order } from '../ledgers/ledger';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Accounts } from './accounts';

const ALERT = 'payment-link';
const MAX_WAITING = 20;

type Linked = Partial<Order> & { networkId: string; to: string };

export interface PaymentLinks {
  /** Where two networks would take the link, `preferredId` gets it. */
  read(link: string, preferredId?: string): Promise<Linked>;
  view(link: string, preferredId?: string): Promise<LinkView>;
  opened(subject: string): LinkView;
  dismiss(subject: string): void;
}

/** Links that ask for a payment. One that is opened from outside raises an alert and does nothing else. */
export function createPaymentLinks(
  { alerts, openers }: Pick<Context, 'alerts' | 'openers'>,
  { ledgers, accounts }: { ledgers: Ledgers; accounts: Pick<Accounts, 'keys'> },
): PaymentLinks {
  const waiting = new Map<string, LinkView>();

  function readersOf(link: string): Network[] {
    const scheme = link.trim().split(':', 1)[0]?.toLowerCase() ?? '';
    return ledgers.list().filter(({ linkSchemes }) => linkSchemes?.includes(scheme));
  }

  async function find(link: string, preferredId?: string): Promise<Linked | undefined> {
    const readers = readersOf(link).sort(
      (a, b) => Number(b.id === preferredId) - Number(a.id === preferredId),
    );
    let notOurs: Error | undefined;
    for (const { id } of readers) {
      try {
        const order = (await accounts.keys(id)).readLink?.(link.trim());
        if (order) return { ...order, networkId: id };
      } catch (error) {
        if (!(error instanceof AppError) || error.code !== 'unknown-network') throw error;
        notOurs = error;
      }
    }
    if (notOurs) throw notOurs;
    return undefined;
  }

  async function read(link: string, preferredId?: string): Promise<Linked> {
    const linked = await find(link, preferredId);
    if (linked) return linked;
    throw new AppError('bad-link', msg('payments.error.badLink'));
  }

  const toView = (link: string, { networkId, to, assetId = COIN, amount }: Linked): LinkView => ({
    link,
    networkId,
    to,
    assetId,
    amount: amount?.toString(),
  });

  function dismiss(subject: string): void {
    waiting.delete(subject);
    alerts.clear(ALERT, subject);
  }

  openers.add(async (link) => {
    const linked = await find(link);
    if (!linked) return false;
    const subject = createHash('sha256').update(link).digest('hex');
    waiting.set(subject, toView(link, linked));
    for (const old of [...waiting.keys()].slice(0, -MAX_WAITING)) dismiss(old);
    alerts.raise({
      kind: ALERT,
      subject,
      title: msg('payments.openedLink.title'),
      detail: msg('payments.openedLink.detail', { network: ledgers.network(linked.networkId).name }),
    });
    return true;
  });

  return {
    read,
    dismiss,
    view: async (link, preferredId) => toView(link, await read(link, preferredId)),
    opened(subject) {
      const view = waiting.get(subject);
      if (view) return view;
      throw new AppError('bad-link', msg('payments.error.linkGone'));
    },
  };
}
