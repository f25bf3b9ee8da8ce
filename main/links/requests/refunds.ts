import type { Handlers } from '../../../shared/contract/define';
import type { NoteData } from '../../../shared/contract/payments';
import type { RequestData, requestsCalls } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import { askedFor } from '../../../shared/request-messages';
import type { Context } from '../../context';
import type { PaymentPath } from '../../payments/payments';
import type { Vault } from '../../vault/vault';
import type { Accounts } from '../../wallet/accounts';
import { createAlertSet, type Alert } from '../alert-set';
import type { LinkStore } from '../link-store';
import { refundOf } from './request-payments';
import type { RequestStore } from './request-store';
import type { ViewRequest } from './request-view';
import { surplusOf, type VerifiedClaim } from './state/progress';
import type { Outgoing } from './state/request';

const MAX_MEMO_CHARACTERS = 1000;

function alertFor(request: RequestData, isUnlocked: boolean): Alert {
  const name = request.linkName;
  const { what, amount } = askedFor(request);
  return {
    kind: 'paid-twice',
    subject: request.id,
    title: msg(isUnlocked ? 'requests.refund.title' : 'requests.locked.news', { name }),
    detail: isUnlocked ? msg('requests.refund.detail', { what, amount }) : msg('requests.locked.detail'),
  };
}

/** A memo is the user's own text, so it is put into words once. */
function refundMemo(name: string, memo: string | undefined): string {
  const words = memo
    ? t('requests.refund.memoWithOriginal', { name, memo })
    : t('requests.refund.memo', { name });
  return words.slice(0, MAX_MEMO_CHARACTERS);
}

/** Tells an asker who was paid twice, and offers to send the second payment back. */
export interface Refunds {
  handlers: Pick<Handlers<typeof requestsCalls>, 'requests.draftRefund' | 'requests.keepSurplus'>;
  refresh: () => void;
}

interface Uses {
  links: Pick<LinkStore, 'get'>;
  requests: Pick<RequestStore, 'apply' | 'get' | 'onChange' | 'open'>;
  payments: Pick<PaymentPath, 'byKey' | 'draft' | 'onChange' | 'wasSignedElsewhere'>;
  accounts: Pick<Accounts, 'list'>;
  vault: Pick<Vault, 'isOpen'>;
  view: ViewRequest;
  /** Resolves once this wallet knows all that it can learn from that link just now. */
  hearFrom: (linkId: string) => Promise<void>;
}

export function createRefunds(
  { alerts, events, scheduler }: Pick<Context, 'alerts' | 'events' | 'scheduler'>,
  { links, requests, payments, accounts, vault, view, hearFrom }: Uses,
): Refunds {
  const showAlerts = createAlertSet(alerts);

  function requireSurplus(requestId: string, transactionId?: string): [Outgoing, VerifiedClaim] {
    const request = requests.get(requestId);
    const [surplus] = request.direction === 'out' ? surplusOf(request) : [];
    if (request.direction === 'out' && surplus && surplus.id === (transactionId ?? surplus.id))
      return [request, surplus];
    throw new AppError('nothing-to-return', msg('requests.error.nothingToReturn'));
  }

  const { wake: refresh } = scheduler.add('Reviewing second payments', () => {
    const owing: Outgoing[] = [];
    for (const request of requests.open('out')) {
      const [surplus] = surplusOf(request);
      if (!surplus) continue;
      const { payment } = refundOf(request, surplus, payments);
      if (payment?.state === 'settled')
        requests.apply(request, { type: 'returned', transactionId: surplus.id });
      if (!payment && !surplus.kept) owing.push(request);
    }
    showAlerts(owing.map((request) => alertFor(view(request), vault.isOpen())));
  });

  requests.onChange(({ direction }) => direction === 'out' && refresh());
  payments.onChange(() => {
    refresh();
    events.emit('requests.changed');
  });

  /** Another copy of this wallet is told of the same second payment, and may have sent it back. */
  async function doubtsAbout(
    requestId: string,
    { id, finding: { height, time } }: VerifiedClaim,
  ): Promise<NoteData[]> {
    await hearFrom(requests.get(requestId).linkId);
    const [{ money }] = requireSurplus(requestId, id);
    const isDoubted = await payments.wasSignedElsewhere(money?.networkId ?? '', { height, moment: time }, []);
    return isDoubted
      ? [{ code: 'possibly-paid', level: 'danger', text: msg('requests.refund.possiblyReturned') }]
      : [];
  }

  return {
    refresh,
    handlers: {
      'requests.keepSurplus': ({ requestId }) =>
        void requests.apply(requireSurplus(requestId)[0], { type: 'kept' }),
      'requests.draftRefund': async ({ requestId }) => {
        const [request, surplus] = requireSurplus(requestId);
        const { money, terms, linkId } = request;
        const to = surplus.finding.from;
        if (!money || terms.kind !== 'payment' || to === undefined)
          throw new AppError('unknown-sender', msg('requests.error.nobodyToReturnTo'));
        const { networkId, asset } = money;
        const own = await accounts.list(networkId);
        return payments.draft({
          networkId,
          accountId: own.find(({ address, key }) => address === terms.address && key !== null)?.id,
          to,
          assetId: asset.id,
          amount: BigInt(terms.amount ?? 0),
          key: refundOf(request, surplus, payments).key,
          memo: refundMemo(links.get(linkId).name, terms.memo),
          notes: [{ code: 'refund', level: 'info', text: msg('requests.refund.toSender') }],
          doubts: () => doubtsAbout(requestId, surplus),
          stillWanted: () => void requireSurplus(requestId, surplus.id),
        });
      },
    },
  };
}
