import type { DraftRequest, ExpectedPayment, Payment, PaymentPath } from '../../payments/payments';
import type { Claim, Incoming, Order, Outgoing, Request } from './state/request';
import { paymentEvent } from './state/responses';
import { madeSince } from './state/timing';
import { transition, type IncomingEvent } from './state/transition';

/** Followed by a request's id, it is the key of that request's one payment. */
export const REQUEST_KEY = 'request:';

type Payments = Pick<PaymentPath, 'byKey'>;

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

/** What the payments and the clock say now, whether or not the stored request has caught up. */
export function latestEvent({ id }: Incoming, payments: Payments): IncomingEvent {
  const payment = payments.byKey(REQUEST_KEY + id);
  return payment ? paymentEvent(payment) : { type: 'clock', now: Date.now() };
}

/** The request as the payments and the clock have it now. This stores nothing. */
export function upToDate(request: Request, payments: Payments): Request {
  return request.direction === 'in'
    ? transition(request, latestEvent(request, payments))
    : transition(request, { type: 'clock', now: Date.now() });
}

/** The payment that sends a second payment back, unless none was made or all failed, and the key for it. */
export function refundOf(
  { id }: Outgoing,
  surplus: Claim,
  payments: Payments,
): { key: string; payment?: Payment } {
  for (let attempt = 0; ; attempt++) {
    const key = `refund:${id}:${surplus.id}:${attempt}`;
    const payment = payments.byKey(key);
    if (!payment || ['signed', 'sent', 'settled'].includes(payment.state)) return { key, payment };
  }
}
