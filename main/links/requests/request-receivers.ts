import { randomUUID } from 'node:crypto';
import { BigIntText } from '../../../shared/contract/define';
import { Work } from '../../../shared/contract/content';
import type { Refusal } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { COIN } from '../../ledgers/ledger';
import { cleanLabel } from '../../peers/devices/names';
import { hasPassed } from '../../support/deadlines';
import type { Link } from '../link-store';
import type { ReceivedMessage, Receivers } from '../transport/receivers';
import type { RequestType } from '../wire/message-kinds';
import { answerTo } from './state/responses';
import { orderOf, type Desk } from './request-view';
import { DatedReport, type Report } from './state/report';
import type { RequestBase, Incoming, Order, Outgoing, Terms } from './state/request';
import { lifetimeOf, MAX_UNDATED_AGE } from './state/timing';
import { transition, type IncomingEvent } from './state/transition';

const MAX_MEMO_CHARACTERS = 1000;

type ReceivedOrder = ReceivedMessage<'PAYMENT_REQUEST' | 'CALL_REQUEST'>;

const refuse = (refusal: Refusal, problem: Text): IncomingEvent => ({ type: 'refused', refusal, problem });
const wholeNumber = (text: string | undefined): string | undefined =>
  BigIntText.safeParse(text?.replace(/^0+(?=\d)/, '')).data;

function readOrder({ message }: ReceivedOrder): Omit<Order, 'kind'> {
  return {
    address: message.address.trim(),
    amount: wholeNumber(message.amount),
    memo: cleanLabel(message.memo ?? '', MAX_MEMO_CHARACTERS) || undefined,
    feeLimit: wholeNumber(message.transaction_size),
    feePrice: wholeNumber(message.transaction_fee),
  };
}

/** Reads another wallet's requests, and refuses at once those that there is no point in showing. */
export function createRequestReceivers(desk: Desk): Receivers<RequestType> {
  const { db, links, requests, payments, outbox, vault } = desk;

  /** Another kind of wallet cannot be asked what it was paid, and a relay may hand out its old envelopes again. */
  function mayPredateRestore({ satchel, restored, origin }: Link): boolean {
    const restoredAt = vault.restoredAt();
    if (satchel || restoredAt === undefined || hasPassed(restoredAt + MAX_UNDATED_AGE)) return false;
    // A link made since has a new key, which no old envelope fits, unless their URL chose the key.
    return restored === true || origin === 'their-invitation';
  }

  function read(terms: Terms, arrival: ReceivedMessage<RequestType>): RequestBase {
    const { link, envelope, message, keyring, receivedAt, report } = arrival;
    const known = payments.fromWire(message.scope, message.network);
    const at = keyring.readTimestamp(message.asked_at);
    const height = 'asked_at_height' in message ? message.asked_at_height : undefined;
    return {
      id: randomUUID(),
      linkId: link.id,
      identifier: envelope.identifier,
      scope: message.scope,
      money: known && { networkId: known.networkId, asset: known.asset },
      terms,
      asked: { at, height },
      // One that comes with a report may have gone to another copy long ago.
      createdAt: report === undefined ? receivedAt : Math.min(receivedAt, at ?? receivedAt),
      ...lifetimeOf(receivedAt, at, keyring.readTimestamp(envelope.expiration)),
      restored: arrival.restored || mayPredateRestore(link),
    };
  }

  async function objectionTo(request: Incoming, terms: Order): Promise<IncomingEvent | undefined> {
    if (terms.amount === undefined) return refuse('UNKNOWN_ERROR', msg('requests.problems.badAmount'));
    if (terms.kind === 'call' && request.money?.asset.id !== COIN)
      return refuse('SCOPE_UNKNOWN', msg('requests.problems.tokenCall'));
    try {
      await payments.checkRequest(orderOf(request, terms));
    } catch (error) {
      if (!(error instanceof AppError) || error.code === 'locked') throw error;
      return refuse('UNKNOWN_ERROR', error.reason);
    }
    const forbidden = terms.kind === 'call' && !links.get(request.linkId).mayAskForCalls;
    return forbidden ? refuse('USER_DENIED', msg('requests.problems.callsNotAllowed')) : undefined;
  }

  async function answerAtOnce(request: Incoming): Promise<IncomingEvent | undefined> {
    const { money, terms, linkId } = request;
    if (!money) return refuse('SCOPE_UNKNOWN', msg('requests.problems.unknownAsset'));
    if (terms.kind !== 'account') return objectionTo(request, terms);
    const accounts = await payments.accounts(money.networkId);
    const allowed = accounts.find(({ id }) => links.get(linkId).accountIds.includes(id));
    if (allowed) return { type: 'shared', address: allowed.address };
    return desk.ledgers.view(money.networkId).on
      ? undefined
      : refuse('NO_ADDRESS_FOUND', msg('requests.problems.networkOff'));
  }

  /** A withdrawal can overtake its request, when they travel by different ways. */
  function withdrawalOf({
    envelope: { sender, identifier },
  }: ReceivedMessage<RequestType>): Report | undefined {
    const seen = "SELECT 1 FROM link_seen WHERE sender = ? AND type = 'SATCHEL_WITHDRAW' AND identifier = ?";
    return db.get(seen, [sender, identifier.toLowerCase()])
      ? { state: 'withdrawn', unlinked: false }
      : undefined;
  }

  async function takeTheirs(common: RequestBase, arrival: ReceivedMessage<RequestType>): Promise<void> {
    const { linkId, identifier, terms } = common;
    let request: Incoming = {
      ...common,
      direction: 'in',
      status: { state: 'waiting' },
      signedElsewhere: false,
    };
    const [heard, withdrawal] = [DatedReport.safeParse(arrival.report).data, withdrawalOf(arrival)];
    if (heard) request = transition(request, { type: 'reported', ...heard });
    if (withdrawal) request = transition(request, { type: 'reported', report: withdrawal, now: Date.now() });
    request = transition(request, { type: 'clock', now: Date.now() });
    const isWaiting = request.status.state === 'waiting';
    const answer = isWaiting || request.status.state === 'lapsed' ? await answerAtOnce(request) : undefined;
    const link = links.getLinked(linkId);
    if (requests.byIdentifier(linkId, 'in', identifier).some((earlier) => earlier.terms.kind === terms.kind))
      return;
    // One that comes with a report is known to the asker, who counted it against the hourly limit in its day.
    if (
      arrival.report === undefined
        ? requests.isFull(linkId, 'in')
        : isWaiting && requests.hasMaxWaiting(linkId, 'in')
    ) {
      const refusal = answerTo(
        transition(request, refuse('UNKNOWN_ERROR', msg('requests.problems.tooMany'))),
        link.satchel,
      );
      outbox.post(arrival.keyring, link, refusal, { identifier });
      throw new AppError('too-many-requests', msg('requests.problems.tooMany'));
    }
    desk.file(answer ? transition(request, answer) : request, arrival.wire);
  }

  /** Made by another copy of this wallet. Its signature is our own, so the payer cannot have made it up. */
  function takeOurs(common: RequestBase, { report: given, wire }: ReceivedMessage<RequestType>): void {
    const heard = DatedReport.safeParse(given).data;
    if (!heard || requests.byIdentifier(common.linkId, 'out', common.identifier).length > 0) return;
    const { report, now } = heard;
    const request: Outgoing = {
      ...common,
      direction: 'out',
      status: { state: 'waiting' },
      expiresAt: now + Math.min(report.state === 'waiting' ? report.remaining : Infinity, common.lifetime),
      delivered: true,
      earlier: [],
      retracted: 0,
    };
    // An address has to be checked first, as it is in the comparison that the filing brings about.
    desk.file(
      report.state === 'shared' ? request : transition(request, { type: 'reported', report, now }),
      wire,
    );
  }

  function take(terms: Terms, arrival: ReceivedMessage<RequestType>): void | Promise<void> {
    const isOurs = arrival.envelope.sender === arrival.link.ownKey;
    return (isOurs ? takeOurs : takeTheirs)(read(terms, arrival), arrival);
  }

  return {
    PAYMENT_REQUEST: (arrival) =>
      take(
        { kind: 'payment', ...readOrder(arrival), work: Work.safeParse(arrival.message.work).data },
        arrival,
      ),
    CALL_REQUEST: (arrival) =>
      take({ kind: 'call', ...readOrder(arrival), data: arrival.message.abi }, arrival),
    ACCOUNT_REQUEST: (arrival) => take({ kind: 'account' }, arrival),
  };
}
