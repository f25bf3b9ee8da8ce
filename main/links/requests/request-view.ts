import type { RequestData } from '../../../shared/contract/requests';
import { msg } from '../../../shared/messages/message';
import { requestSummary } from '../../../shared/request-messages';
import type { DraftRequest, ExpectedPayment, Payment } from '../../payments/payments';
import { hasPassed } from '../../support/deadlines';
import type { LinkConversation } from '../conversation';
import type { Outbox } from '../transport/outbox';
import type { Parts } from '../transport/receivers';
import { paymentEvent } from './state/responses';
import type { Claim, Incoming, Order, Outgoing, Request } from './state/request';
import { openRequestStore, type RequestStore } from './request-store';
import { progressOf, surplusOf } from './state/progress';
import { madeSince } from './state/timing';
import { transition, type IncomingEvent } from './state/transition';

export const REQUEST_KEY = 'request:';

/** What the asking and the answering side both work with. */
export interface Desk extends Parts {
  outbox: Outbox;
  requests: RequestStore;
  /** What the payments and the clock say now, whether or not the stored request has caught up. */
  newsFor(request: Incoming): IncomingEvent[];
  /** The request with that news, which is not stored by this. */
  current(request: Request): Request;
  /** The payment that sends a second payment back, unless none was made or all failed, and the key for it. */
  refundOf(request: Outgoing, surplus: Claim): { key: string; payment?: Payment };
  view(request: Request): RequestData;
  /** Stores a new request, with its card in the link's conversation. */
  file(request: Request, envelope: Uint8Array): void;
}

const optionalBigInt = (text: string | undefined): bigint | undefined =>
  text === undefined ? undefined : BigInt(text);

/** What another wallet's request would have this one sign. */
export function orderOf({ money }: Request, terms: Order): DraftRequest {
  const { address, amount = '0', feeLimit, feePrice } = terms;
  const proposesFee = feeLimit !== undefined || feePrice !== undefined;
  return {
    networkId: money?.networkId ?? '',
    assetId: money?.asset.id,
    to: address,
    amount: BigInt(amount),
    content: terms.kind === 'call' ? { kind: 'call', data: terms.data } : undefined,
    askedFee: proposesFee ? { limit: optionalBigInt(feeLimit), price: optionalBigInt(feePrice) } : undefined,
  };
}

/** What a transaction has to do to pay the request. Nothing where no transaction could. */
export function expectationOf(request: Request, transactionId: string): ExpectedPayment | undefined {
  const { id, money, terms } = request;
  if (!money || terms.kind === 'account') return undefined;
  return {
    key: REQUEST_KEY + id,
    networkId: money.networkId,
    transactionId,
    to: terms.address,
    assetId: money.asset.id,
    amount: BigInt(terms.amount ?? 0),
    data: terms.kind === 'call' ? terms.data : undefined,
    asked: madeSince(request),
    memo: terms.memo,
  };
}

export function openDesk(parts: Parts, outbox: Outbox, conversation: LinkConversation): Desk {
  const { db, links, ledgers, payments } = parts;
  const requests = openRequestStore(parts);

  function newsFor({ id }: Incoming): IncomingEvent[] {
    const payment = payments.byKey(REQUEST_KEY + id);
    return [payment ? paymentEvent(payment) : { type: 'clock', now: Date.now() }];
  }

  const current = (request: Request): Request =>
    request.direction === 'in'
      ? newsFor(request).reduce((each, event) => transition(each, event), request)
      : transition(request, { type: 'clock', now: Date.now() });

  function refundOf({ id }: Outgoing, surplus: Claim): { key: string; payment?: Payment } {
    for (let attempt = 0; ; attempt++) {
      const key = `refund:${id}:${surplus.id}:${attempt}`;
      const payment = payments.byKey(key);
      if (!payment || ['signed', 'sent', 'settled'].includes(payment.state)) return { key, payment };
    }
  }

  function ofTheirs({ status }: Incoming): Partial<RequestData> {
    const claims = status.state === 'paying' ? status.claims : [];
    const paying = claims.filter(({ state }) => state !== 'failed' && state !== 'cancelled');
    const settled = claims.filter(({ state }) => state === 'settled').length;
    return {
      paidElsewhere: paying.length > 0 && !paying.some(({ own }) => own),
      paidTwice: settled > 1,
      returned: claims.some(({ state }) => state === 'returned'),
    };
  }

  function ofOurs(request: Outgoing): Partial<RequestData> {
    const { status, delivered, linkId, expiresAt } = request;
    // The original wallets heed no expiry.
    const isOver = links.get(linkId).satchel && hasPassed(expiresAt);
    const [surplus] = surplusOf(request);
    const isReturning = surplus !== undefined && refundOf(request, surplus).payment !== undefined;
    return {
      delivered,
      stillPayable: status.state === 'withdrawn' && !status.heard && !isOver,
      paidTwice: surplus !== undefined,
      surplus: surplus && { transactionId: surplus.id, from: surplus.finding.from, returning: isReturning },
      returned: status.state === 'paying' && status.claims.some(({ state }) => state === 'returned'),
    };
  }

  function view(stored: Request): RequestData {
    const request = current(stored);
    const { id, linkId, direction, terms, status, money, createdAt, expiresAt } = request;
    const standing = progressOf(request);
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
      possiblyPaid: isDoubted && terms.kind !== 'account' && ['waiting', 'expired'].includes(standing.state),
      ...terms,
      ...standing,
      ...(status.state === 'shared' && { address: status.address }),
      ...(request.direction === 'in' ? ofTheirs(request) : ofOurs(request)),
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
  }

  function file(request: Request, envelope: Uint8Array): void {
    const { id, direction, createdAt } = request;
    const shown = view(request);
    const text = [shown.memo, shown.work?.title].reduce(
      (summary, detail) => (detail ? msg('requests.summaryWithDetail', { summary, detail }) : summary),
      requestSummary(shown),
    );
    db.transaction(() => {
      requests.add(request, envelope);
      conversation.add(links.get(request.linkId), {
        key: `request ${id}`,
        direction,
        at: createdAt,
        text,
        requestId: id,
      });
    });
  }

  return { ...parts, outbox, requests, newsFor, current, refundOf, view, file };
}
