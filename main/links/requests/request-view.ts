import type { RequestData } from '../../../shared/contract/requests';
import { msg } from '../../../shared/messages/message';
import type { Ledgers } from '../../ledgers/feature';
import type { PaymentPath } from '../../payments/payments';
import { hasPassed } from '../../support/deadlines';
import type { LinkStore } from '../link-store';
import { refundOf, upToDate } from './request-payments';
import { progressOf, surplusOf } from './state/progress';
import type { Incoming, Outgoing, Request } from './state/request';

export type ViewRequest = (request: Request) => RequestData;

interface Uses {
  links: Pick<LinkStore, 'get'>;
  ledgers: Pick<Ledgers, 'list' | 'view'>;
  payments: Pick<PaymentPath, 'byKey'>;
}

export function createRequestView({ links, ledgers, payments }: Uses): ViewRequest {
  function incomingFields({ status }: Incoming): Partial<RequestData> {
    const claims = status.state === 'paying' ? status.claims : [];
    const paying = claims.filter(({ state }) => state !== 'failed' && state !== 'cancelled');
    const settled = claims.filter(({ state }) => state === 'settled').length;
    return {
      paidElsewhere: paying.length > 0 && !paying.some(({ own }) => own),
      paidTwice: settled > 1,
      returned: claims.some(({ state }) => state === 'returned'),
    };
  }

  function outgoingFields(request: Outgoing): Partial<RequestData> {
    const { status, delivered, linkId, expiresAt } = request;
    // The original wallets heed no expiry.
    const isOver = links.get(linkId).satchel && hasPassed(expiresAt);
    const [surplus] = surplusOf(request);
    const isReturning = surplus !== undefined && refundOf(request, surplus, payments).payment !== undefined;
    return {
      delivered,
      stillPayable: status.state === 'withdrawn' && !status.heard && !isOver,
      paidTwice: surplus !== undefined,
      surplus: surplus && { transactionId: surplus.id, from: surplus.finding.from, returning: isReturning },
      returned: status.state === 'paying' && status.claims.some(({ state }) => state === 'returned'),
    };
  }

  return (stored) => {
    const request = upToDate(stored, payments);
    const { id, linkId, direction, terms, status, money, createdAt, expiresAt } = request;
    const progress = progressOf(request);
    const link = links.get(linkId);
    // A network that the user added is gone if the settings were lost.
    const network = ledgers.list().find((one) => one.id === money?.networkId);
    const isDoubted = request.restored || (request.direction === 'in' && request.signedElsewhere);
    const shown: RequestData = {
      id,
      linkId,
      linkName: link.name,
      direction,
      createdAt,
      expiresAt,
      delivered: false,
      network: network && ledgers.view(network.id),
      asset: money?.asset,
      possiblyPaid: isDoubted && terms.kind !== 'account' && ['waiting', 'expired'].includes(progress.state),
      ...terms,
      ...progress,
      ...(status.state === 'shared' && { address: status.address }),
      ...(request.direction === 'in' ? incomingFields(request) : outgoingFields(request)),
    };
    if (!shown.stillPayable) return shown;
    const unheard = msg(link.satchel ? 'requests.problems.unheard' : 'requests.problems.cannotBeTold', {
      kind: terms.kind,
    });
    const { problem } = shown;
    return {
      ...shown,
      problem: problem ? msg('requests.problems.both', { first: problem, second: unheard }) : unheard,
    };
  };
}
