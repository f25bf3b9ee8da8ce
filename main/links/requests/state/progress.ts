import type { RequestData } from '../../../../shared/contract/requests';
import { msg, type Text } from '../../../../shared/messages/message';
import { DAY } from '../../durations';
import type { Claim, Finding, Incoming, IncomingClaim, Outgoing, OutgoingClaim, Request } from './request';

type Progress = Pick<RequestData, 'state' | 'refusal' | 'problem' | 'transactionId'>;
export type VerifiedClaim = OutgoingClaim & { finding: Extract<Finding, { state: 'paid' }> };

export const isLive = ({ state }: Claim): boolean => state === 'signed' || state === 'sent';
const isSettled = ({ state }: Claim): boolean => state === 'settled' || state === 'returned';
const lastOf = <Each>(all: Each[], wanted: (each: Each) => boolean): Each | undefined =>
  all.filter(wanted).at(-1);

/** A transaction is named once a node has it. */
const pending = (claims: Claim[]): Progress => ({
  state: 'pending',
  transactionId: lastOf(claims, ({ state }) => state !== 'signed')?.id,
});

function unpaid(claims: Claim[]): Progress {
  const transactionId = claims.at(-1)?.id;
  return claims.some(({ state }) => state === 'cancelled')
    ? { state: 'refused', refusal: 'USER_DENIED', transactionId }
    : { state: 'failed', refusal: 'TRANSACTION_FAILED', transactionId };
}

function forPayer(claims: IncomingClaim[], problem: Text | undefined): Progress {
  const settled = claims.filter(isSettled);
  const paid = settled.find(({ own }) => own) ?? settled[0];
  if (paid) return { state: 'done', transactionId: paid.id };
  if (claims.some(isLive)) return pending(claims.filter(isLive));
  const end = unpaid(claims);
  return { ...end, problem: end.state === 'refused' ? msg('requests.problems.cancelled') : problem };
}

/** The payments that our own node bears out, in an order on which every copy of the wallet agrees. */
function verifiedOf(claims: OutgoingClaim[]): VerifiedClaim[] {
  return claims
    .filter((claim): claim is VerifiedClaim => claim.finding?.state === 'paid')
    .sort((a, b) => a.finding.time - b.finding.time || (a.id < b.id ? -1 : 1));
}

function forAsker(claims: OutgoingClaim[]): Progress {
  const receipts = verifiedOf(claims);
  const paid = receipts.find(({ state }) => state !== 'returned') ?? receipts[0];
  if (paid) return { state: 'done', transactionId: paid.id };
  const awaited = claims.filter((claim) => !claim.finding && (isLive(claim) || isSettled(claim)));
  if (awaited.length > 0) return pending(awaited);
  const last = lastOf(claims, ({ finding }) => finding?.state === 'refused');
  if (last?.finding?.state !== 'refused') return unpaid(claims);
  const { code, reason: problem } = last.finding;
  return code === 'failed'
    ? { ...unpaid(claims), problem }
    : { state: 'disputed', transactionId: last.id, problem };
}

/** A request's status in the terms of the contract. */
export function progressOf(request: Request): Progress {
  const { status } = request;
  switch (status.state) {
    case 'waiting':
      return { state: 'waiting' };
    case 'lapsed':
    case 'expired':
      return { state: 'expired' };
    case 'undelivered':
      return { state: 'failed', problem: msg('requests.problems.notTaken') };
    case 'withdrawn':
      return { state: 'withdrawn', problem: status.unlinked ? msg('requests.problems.unlinked') : undefined };
    case 'refused':
      return { ...status, state: status.refusal === 'TRANSACTION_FAILED' ? 'failed' : 'refused' };
    case 'garbled':
      return {
        state: 'disputed',
        problem:
          request.terms.kind === 'account'
            ? msg('requests.problems.badAddress')
            : msg('requests.problems.noTransaction'),
      };
    case 'shared':
      return { state: 'done' };
    case 'paying':
      return request.direction === 'in'
        ? forPayer(status.claims, 'problem' in status ? status.problem : undefined)
        : forAsker(status.claims);
  }
}

/** Payments beyond the one that was asked for, which have not been sent back. */
export function surplusOf({ status, terms }: Outgoing): VerifiedClaim[] {
  if (status.state !== 'paying' || terms.kind !== 'payment') return [];
  return verifiedOf(status.claims)
    .filter(({ state }) => state !== 'returned')
    .slice(1);
}

/** What our own node has yet to show. Even a payment that is said to have failed may have gone through. */
export function uncheckedOf({ status }: Outgoing): OutgoingClaim[] {
  return status.state === 'paying' ? status.claims.filter(({ finding }) => !finding) : [];
}

/**
 * Whether a transaction that our node does not show is still looked for. Beside one that has paid, it is either
 * a slow second payment or one that was sped up, so it is given until the request would have expired.
 */
export function isExpected(request: Outgoing, claim: Claim, now: number): boolean {
  if (!isLive(claim) && !isSettled(claim)) return false;
  return progressOf(request).state !== 'done' || Math.abs(now - request.createdAt) < request.lifetime + DAY;
}

/** What the asker should have been told by now, for comparing with what it was told. */
export function gistOf(request: Incoming): string | undefined {
  if (request.status.state === 'shared') return request.status.address;
  const { refusal, transactionId } = progressOf(request);
  return refusal ?? transactionId;
}

export function isAnswerDue(request: Incoming): boolean {
  const gist = gistOf(request);
  return gist !== undefined && gist !== request.told?.gist;
}

/** Whether it still needs something done. */
export function isOpen(request: Request): boolean {
  if (request.status.state === 'waiting') return true;
  if (request.direction === 'out') return uncheckedOf(request).length + surplusOf(request).length > 0;
  return isAnswerDue(request) || (request.status.state === 'paying' && request.status.claims.some(isLive));
}
