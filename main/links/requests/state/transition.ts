import { Refusal } from '../../../../shared/contract/requests';
import type { Text } from '../../../../shared/messages/message';
import { isClockJump } from '../../../support/deadlines';
import { MINUTE } from '../../durations';
import { MAX_CLAIMS } from '../../wire/message-kinds';
import { gistOf, isAnswerDue, isLive } from './progress';
import type { Report } from './report';
import {
  TransactionState,
  type Claim,
  type Finding,
  type Incoming,
  type IncomingClaim,
  type IncomingStatus,
  type Outgoing,
  type OutgoingStatus,
  type Request,
} from './request';

type CommonEvent =
  | { type: 'clock'; now: number }
  /** The other wallet says how it stands there. */
  | { type: 'reported'; report: Report; now: number }
  | { type: 'restored' }
  | { type: 'unlinked'; byUs: boolean };

export type IncomingEvent =
  | CommonEvent
  | { type: 'refused'; refusal: Refusal; problem?: Text }
  | { type: 'shared'; address: string }
  /** This profile's own payment, as it stands now. */
  | { type: 'payment'; claim: Claim; problem?: Text }
  | { type: 'accounts-checked'; signedElsewhere: boolean }
  | { type: 'answered'; revision: number };

export type OutgoingEvent =
  | CommonEvent
  | { type: 'delivered' }
  | { type: 'undelivered' }
  | { type: 'withdrawn' }
  | { type: 'withdrawal-heard' }
  | { type: 'garbled' }
  /** Answers of a wallet that names one transaction at a time. They may come in any order. */
  | { type: 'named'; transactionId: string; revision: number }
  | { type: 'retracted'; refusal: Refusal; revision: number }
  | { type: 'checked'; transactionId: string; finding: Finding }
  | { type: 'kept' }
  | { type: 'returned'; transactionId: string };

export type EventFor<Which extends Request> = Which extends Incoming ? IncomingEvent : OutgoingEvent;

type Status = IncomingStatus | OutgoingStatus;

/** A request only ever moves along this list, so copies that hear the same things in any order end alike. */
const ORDER: Status['state'][] = [
  'waiting',
  'lapsed',
  'expired',
  'undelivered',
  'withdrawn',
  'refused',
  'garbled',
  'shared',
  'paying',
];

const isLater = <Value>(order: readonly Value[], one: Value, other: Value): boolean =>
  order.indexOf(one) > order.indexOf(other);

/** The later of two statuses that hold no transactions. */
function later<Either extends Status>(held: Either, offered: Either): Either {
  if (held.state === 'refused' && offered.state === 'refused')
    return isLater(Refusal.options, offered.refusal, held.refusal) ? offered : held;
  if (held.state === 'withdrawn' && offered.state === 'withdrawn')
    return { ...held, unlinked: held.unlinked || offered.unlinked };
  return isLater(ORDER, offered.state, held.state) ? offered : held;
}

function raise<Held extends Claim>(held: Held, state: TransactionState): Held {
  return isLater(TransactionState.options, state, held.state) ? { ...held, state } : held;
}

function mergeClaims<Held extends Claim>(
  held: Held[],
  heard: Claim[],
  merge: (claim: Held, state: TransactionState) => Held,
): (Held | Claim)[] {
  const states = new Map(heard.map(({ id, state }) => [id, state]));
  const added = [...states].filter(([id]) => !held.some((claim) => claim.id === id));
  return [
    ...held.map((claim) => merge(claim, states.get(claim.id) ?? claim.state)),
    ...added.slice(0, Math.max(MAX_CLAIMS - held.length, 0)).map(([id, state]) => ({ id, state })),
  ];
}

function onClock<Which extends Request>(request: Which, now: number, end: Which['status']): Which {
  if (request.status.state !== 'waiting') return request;
  // Nobody can tell how much of its time has gone, so it gets all of it again.
  if (isClockJump(request.expiresAt, now)) return { ...request, expiresAt: now + request.lifetime };
  return request.expiresAt <= now ? { ...request, status: end } : request;
}

function hearAsker(request: Incoming, report: Report, now: number): Incoming {
  const { status, expiresAt, lifetime } = request;
  if (report.state === 'waiting') {
    if ((status.state !== 'waiting' && status.state !== 'lapsed') || report.remaining === 0) return request;
    const due = now + Math.min(report.remaining, lifetime);
    const isClose = status.state === 'waiting' && Math.abs(due - expiresAt) < MINUTE;
    return isClose ? request : { ...request, status: { state: 'waiting' }, expiresAt: due };
  }
  if (report.state !== 'paying') return { ...request, status: later(status, report) };
  const paying = status.state === 'paying' ? status : { state: 'paying' as const, claims: [] };
  const claims = mergeClaims(paying.claims, report.claims, (claim, state) =>
    // Only our own node ends a payment that we are still sending.
    claim.own && isLive(claim) && (state === 'failed' || state === 'cancelled') ? claim : raise(claim, state),
  );
  return { ...request, status: { ...paying, claims } };
}

function followPayment({ status }: Incoming, own: Claim, problem: Text | undefined): IncomingStatus {
  const held = status.state === 'paying' ? status.claims : [];
  const all: IncomingClaim[] = held.some(({ id }) => id === own.id) ? held : [...held, own];
  // A payment that was sped up has several transactions, which all end when one does.
  const others = own.state === 'cancelled' ? 'cancelled' : 'failed';
  const claims = all.map((claim) => {
    if (claim.id === own.id) return { ...raise(claim, own.state), own: true };
    return claim.own && !isLive(own) ? raise(claim, others) : claim;
  });
  return { state: 'paying', claims, problem };
}

function markTold(request: Incoming, revision: number | undefined): Incoming {
  const gist = gistOf(request);
  return gist === undefined ? request : { ...request, told: { gist, revision } };
}

function nextIncoming(request: Incoming, event: IncomingEvent): Incoming {
  const reach = (status: IncomingStatus): Incoming => ({ ...request, status: later(request.status, status) });
  switch (event.type) {
    case 'clock':
      return onClock(request, event.now, { state: 'lapsed' });
    case 'reported': {
      const next = hearAsker(request, event.report, event.now);
      // What the asker told us needs no answer.
      return isAnswerDue(request) ? next : markTold(next, request.told?.revision);
    }
    case 'restored':
      return { ...request, restored: true };
    case 'unlinked':
      return request.status.state === 'waiting' ? reach({ state: 'withdrawn', unlinked: true }) : request;
    case 'refused':
      return reach({ state: 'refused', refusal: event.refusal, problem: event.problem });
    case 'shared':
      return reach({ state: 'shared', address: event.address });
    case 'payment':
      return { ...request, status: followPayment(request, event.claim, event.problem) };
    case 'accounts-checked':
      return { ...request, signedElsewhere: event.signedElsewhere };
    case 'answered':
      return markTold(request, event.revision);
  }
}

type Claims = Extract<OutgoingStatus, { state: 'paying' }>['claims'];

function addClaims({ status }: Outgoing, heard: Claim[]): OutgoingStatus {
  const claims = mergeClaims(status.state === 'paying' ? status.claims : [], heard, (claim, state) => {
    const raised = raise(claim, state);
    // News of a transaction that we had stopped looking for is worth another look.
    return raised !== claim && claim.finding?.state === 'absent' ? { ...raised, finding: undefined } : raised;
  });
  return { state: 'paying', claims };
}

function hearPayer(request: Outgoing, report: Report): OutgoingStatus {
  const { status } = request;
  if (report.state === 'waiting') return status;
  if (report.state === 'paying') return addClaims(request, report.claims);
  if (report.state === 'refused' || report.state === 'shared') return later(status, report);
  // Either way it can no longer be paid there.
  const next = later<OutgoingStatus>(
    status,
    report.state === 'expired' ? report : { ...report, heard: false },
  );
  return next.state === 'withdrawn' ? { ...next, heard: true } : next;
}

function withFinding(claim: Claims[number], finding: Finding): Claims[number] {
  if (finding.state === 'paid') return { ...raise(claim, 'settled'), finding };
  const hasFailed = finding.state === 'refused' && finding.code === 'failed';
  return { ...(hasFailed ? raise(claim, 'failed') : claim), finding };
}

function nextOutgoing(request: Outgoing, event: OutgoingEvent): Outgoing {
  const { status } = request;
  const isWaiting = status.state === 'waiting';
  const reach = (next: OutgoingStatus): Outgoing => ({ ...request, status: later(status, next) });
  const answered = (next: OutgoingStatus): Outgoing => ({
    ...request,
    status: next,
    delivered: true,
    restored: false,
  });
  const withClaims = (change: (claim: Claims[number]) => Claims[number]): Outgoing =>
    status.state === 'paying'
      ? { ...request, status: { ...status, claims: status.claims.map(change) } }
      : request;
  switch (event.type) {
    case 'clock':
      return onClock(request, event.now, { state: 'expired' });
    case 'reported':
      return answered(hearPayer(request, event.report));
    case 'restored':
      return { ...request, restored: true };
    case 'unlinked':
      return isWaiting ? reach({ state: 'withdrawn', unlinked: true, heard: !event.byUs }) : request;
    case 'delivered':
      return { ...request, delivered: true };
    case 'undelivered':
      return isWaiting && !request.delivered ? reach({ state: 'undelivered' }) : request;
    case 'withdrawn':
      return isWaiting ? reach({ state: 'withdrawn', unlinked: false, heard: false }) : request;
    case 'withdrawal-heard':
      return status.state === 'withdrawn' ? { ...request, status: { ...status, heard: true } } : request;
    case 'garbled':
      return answered(later(status, { state: 'garbled' }));
    case 'named': {
      const state = event.revision < request.retracted ? 'failed' : 'sent';
      return answered(addClaims(request, [{ id: event.transactionId, state }]));
    }
    case 'retracted': {
      if (event.revision <= request.retracted) return request;
      const end = event.refusal === 'USER_DENIED' ? 'cancelled' : 'failed';
      const next = withClaims((claim) => raise(claim, end)).status;
      return {
        ...answered(later(next, { state: 'refused', refusal: event.refusal })),
        retracted: event.revision,
      };
    }
    case 'checked':
      return withClaims((claim) =>
        claim.id === event.transactionId ? withFinding(claim, event.finding) : claim,
      );
    case 'kept':
      return withClaims((claim) => (claim.finding?.state === 'paid' ? { ...claim, kept: true } : claim));
    case 'returned':
      return withClaims((claim) => (claim.id === event.transactionId ? raise(claim, 'returned') : claim));
  }
}

/** Only an address answers a request for one, and only a transaction any other. */
const suits = ({ terms }: Request, { state }: Report): boolean =>
  state !== (terms.kind === 'account' ? 'paying' : 'shared');

/** What a request is once `event` has happened. It reads no clock, and an event that comes twice counts once. */
export function transition<Which extends Request>(request: Which, event: EventFor<Which>): Which;
export function transition(request: Request, event: IncomingEvent | OutgoingEvent): Request {
  if (event.type === 'reported' && !suits(request, event.report)) return request;
  // The overload above pairs each direction with its own events.
  return request.direction === 'in'
    ? nextIncoming(request, event as IncomingEvent)
    : nextOutgoing(request, event as OutgoingEvent);
}
