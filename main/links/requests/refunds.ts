import type { Handlers } from '../../../shared/contract/define';
import type { NoteData } from '../../../shared/contract/payments';
import type { RequestData, requestsCalls } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import { askedFor } from '../../../shared/request-messages';
import { createAlertSet, type Alert } from '../alert-set';
import type { Desk } from './request-view';
import type { Outgoing } from './state/request';
import { surplusOf, type VerifiedClaim } from './state/progress';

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
  review: () => void;
}

export function createRefunds(desk: Desk, hearFrom: (linkId: string) => Promise<void>): Refunds {
  const { requests, payments, chores, vault, links } = desk;
  const showAlerts = createAlertSet(desk.alerts);

  function requireSurplus(requestId: string, transactionId?: string): [Outgoing, VerifiedClaim] {
    const request = requests.get(requestId);
    const [surplus] = request.direction === 'out' ? surplusOf(request) : [];
    if (request.direction === 'out' && surplus && surplus.id === (transactionId ?? surplus.id))
      return [request, surplus];
    throw new AppError('nothing-to-return', msg('links.error.nothingToReturn'));
  }

  const review = chores.add('Reviewing second payments', () => {
    const owing: Outgoing[] = [];
    for (const request of requests.open('out')) {
      const [surplus] = surplusOf(request);
      if (!surplus) continue;
      const { payment } = desk.refundOf(request, surplus);
      if (payment?.state === 'settled')
        requests.apply(request, { type: 'returned', transactionId: surplus.id });
      if (!payment && !surplus.kept) owing.push(request);
    }
    showAlerts(owing.map((request) => alertFor(desk.view(request), vault.isOpen())));
    return undefined;
  });

  requests.onChange(({ direction }) => direction === 'out' && review());
  payments.onChange(() => {
    review();
    desk.events.emit('requests.changed');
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
    review,
    handlers: {
      'requests.keepSurplus': ({ requestId }) =>
        void requests.apply(requireSurplus(requestId)[0], { type: 'kept' }),
      'requests.draftRefund': async ({ requestId }) => {
        const [request, surplus] = requireSurplus(requestId);
        const { money, terms, linkId } = request;
        const to = surplus.finding.from;
        if (!money || terms.kind !== 'payment' || to === undefined)
          throw new AppError('unknown-sender', msg('links.error.nobodyToReturnTo'));
        const { networkId, asset } = money;
        const accounts = await payments.accounts(networkId);
        return payments.draft({
          networkId,
          accountId: accounts.find(({ address, key }) => address === terms.address && key !== null)?.id,
          to,
          assetId: asset.id,
          amount: BigInt(terms.amount ?? 0),
          key: desk.refundOf(request, surplus).key,
          memo: refundMemo(links.get(linkId).name, terms.memo),
          notes: [{ code: 'refund', level: 'info', text: msg('requests.refund.toSender') }],
          doubts: () => doubtsAbout(requestId, surplus),
          stillWanted: () => void requireSurplus(requestId, surplus.id),
        });
      },
    },
  };
}
