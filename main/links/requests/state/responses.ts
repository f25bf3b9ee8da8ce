import type { Payment } from '../../../payments/payments';
import type { Body, LinkMessage } from '../../wire/messages';
import { progressOf } from './progress';
import { claimsOf } from './report';
import { Claim, type Incoming } from './request';
import type { IncomingEvent, OutgoingEvent } from './transition';

type Response = Body<'PAYMENT_RESPONSE'>;

export function paymentEvent({ state, transactionId: id, cancelling, problem }: Payment): IncomingEvent {
  if (state === 'signed' || state === 'sent' || state === 'settled')
    return { type: 'payment', claim: { id, state } };
  // A cancellation counts once it has worked.
  if (state === 'replaced' && cancelling) return { type: 'payment', claim: { id, state: 'cancelled' } };
  return { type: 'payment', claim: { id, state: 'failed' }, problem };
}

/** To another kind of wallet, a rejection carries the status and the error alone, as the original wallets' does. */
export function responseTo(request: Incoming, toSatchel: boolean): Response {
  const { refusal, transactionId } = progressOf(request);
  const claims = toSatchel ? claimsOf(request) : [];
  const all = claims.length > 0 && { satchel_claims: claims };
  return refusal
    ? { status: 'REJECTED', error: refusal, ...all }
    : { scope: request.scope, status: 'ACCEPTED', transaction_id: transactionId, ...all };
}

export function answerTo(request: Incoming, toSatchel: boolean): LinkMessage {
  const { terms, status, scope } = request;
  const message = responseTo(request, toSatchel);
  if (terms.kind === 'call') return { type: 'CALL_RESPONSE', message };
  if (terms.kind === 'payment') return { type: 'PAYMENT_RESPONSE', message };
  return {
    type: 'ACCOUNT_RESPONSE',
    message: status.state === 'shared' ? { scope, address: status.address, status: 'ACCEPTED' } : message,
  };
}

/** What an answer means to the asker. `revision` is that of an update, and 0 for a first answer. */
export function eventOf(response: Response, revision: number, now: number): OutgoingEvent {
  const { status, error: refusal = 'UNKNOWN_ERROR', transaction_id: transactionId = '' } = response;
  const claims = (response.satchel_claims ?? []).flatMap((claim) => Claim.safeParse(claim).data ?? []);
  if (claims.length > 0) return { type: 'reported', report: { state: 'paying', claims }, now };
  if (status === 'ACCEPTED')
    return Claim.shape.id.safeParse(transactionId).success
      ? { type: 'named', transactionId, revision }
      : { type: 'garbled' };
  return revision > 0
    ? { type: 'retracted', refusal, revision }
    : { type: 'reported', report: { state: 'refused', refusal }, now };
}
