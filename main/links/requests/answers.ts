import { requestsText } from '../../../shared/text/requests';
import type { DraftRequest, Payment } from '../../payments/payments';
import type { Body, LinkMessage } from '../wire/messages';
import type { Request } from './request-store';

const optionalBigInt = (text: string | undefined): bigint | undefined =>
  text === undefined ? undefined : BigInt(text);

/** What another wallet's request would have this one sign. */
export function orderOf({
  networkId = '',
  asset,
  address,
  amount = '0',
  data,
  feeLimit,
  feePrice,
}: Request): DraftRequest {
  const proposesFee = feeLimit !== undefined || feePrice !== undefined;
  return {
    networkId,
    assetId: asset?.id,
    to: address,
    amount: BigInt(amount),
    content: data === undefined ? undefined : { kind: 'call', data },
    askedFee: proposesFee ? { limit: optionalBigInt(feeLimit), price: optionalBigInt(feePrice) } : undefined,
  };
}

/** How a request stands, given the payment that was made for it. */
export function standingOf({ state, transactionId, cancelling, problem }: Payment): Partial<Request> {
  if (state === 'settled') return { state: 'done', transactionId };
  // The asker hears of a transaction once a node has it, and of a cancellation once it has worked.
  if (state === 'signed' || (state === 'sent' && cancelling)) return { state: 'pending' };
  if (state === 'sent') return { state: 'pending', transactionId };
  if (state === 'replaced' && cancelling)
    return { state: 'refused', refusal: 'USER_DENIED', problem: requestsText.problems.cancelled };
  return { state: 'failed', refusal: 'TRANSACTION_FAILED', problem };
}

/** A rejection carries the status and the error alone, as the original wallets' does. */
export function transactionAnswer({ refusal, scope, transactionId }: Request): Body<'PAYMENT_RESPONSE'> {
  if (refusal) return { status: 'REJECTED', error: refusal };
  return { scope, status: 'ACCEPTED', transaction_id: transactionId };
}

export function answerTo(request: Request): LinkMessage {
  const { kind, refusal, scope, address } = request;
  if (kind === 'call') return { type: 'CALL_RESPONSE', message: transactionAnswer(request) };
  if (kind === 'payment') return { type: 'PAYMENT_RESPONSE', message: transactionAnswer(request) };
  const message = refusal ? transactionAnswer(request) : { scope, address, status: 'ACCEPTED' as const };
  return { type: 'ACCOUNT_RESPONSE', message };
}

/** The gist of the answer that is due now, if any, for comparing with the last one sent. */
export function gistOf({ kind, refusal, transactionId, address }: Request): string | undefined {
  return refusal ?? (kind === 'account' ? address : transactionId);
}
