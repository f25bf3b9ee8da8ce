import { randomUUID } from 'node:crypto';
import { Work } from '../../../shared/contract/content';
import { BigIntText } from '../../../shared/contract/define';
import type { Refusal } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import type { Context } from '../../context';
import type { Ledgers } from '../../ledgers/feature';
import { COIN } from '../../ledgers/ledger';
import type { PaymentPath } from '../../payments/payments';
import { cleanLabel } from '../../peers/devices/names';
import { hasPassed } from '../../support/deadlines';
import type { Vault } from '../../vault/vault';
import type { Accounts } from '../../wallet/accounts';
import type { Assets } from '../../wallet/assets';
import type { Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Outbox } from '../transport/outbox';
import type { ReceivedMessage, Receivers } from '../transport/receivers';
import type { RequestType } from '../wire/message-kinds';
import type { AddRequest } from './add-request';
import { orderOf } from './request-payments';
import type { RequestStore } from './request-store';
import { DatedReport, type Report } from './state/report';
import type { Incoming, Order, Outgoing, RequestBase, Terms } from './state/request';
import { answerTo } from './state/responses';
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

interface Uses {
  links: Pick<LinkStore, 'get' | 'getLinked'>;
  requests: Pick<RequestStore, 'byIdentifier' | 'hasMaxWaiting' | 'isFull'>;
  ledgers: Pick<Ledgers, 'view'>;
  payments: Pick<PaymentPath, 'checkRequest'>;
  accounts: Pick<Accounts, 'list'>;
  assets: Pick<Assets, 'fromWire'>;
  vault: Pick<Vault, 'restoredAt'>;
  outbox: Pick<Outbox, 'post'>;
  addRequest: AddRequest;
}

/** Reads another wallet's requests, and refuses at once those that there is no point in showing. */
export function createRequestReceivers(
  { db }: Pick<Context, 'db'>,
  { links, requests, ledgers, payments, accounts, assets, vault, outbox, addRequest }: Uses,
): Receivers<RequestType> {
  /** Another kind of wallet cannot be asked what it was paid, and a relay may hand out its old envelopes again. */
  function mayPredateRestore({ satchel, restored, origin }: Link): boolean {
    const restoredAt = vault.restoredAt();
    if (satchel || restoredAt === undefined || hasPassed(restoredAt + MAX_UNDATED_AGE)) return false;
    // A link made since has a new key, which no old envelope fits, unless their URL chose the key.
    return restored === true || origin === 'their-invitation';
  }

  function read(terms: Terms, received: ReceivedMessage<RequestType>): RequestBase {
    const { link, envelope, message, keyring, receivedAt, report } = received;
    const known = assets.fromWire(message.scope, message.network);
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
      // A request that comes with a report may have gone to another copy long ago.
      createdAt: report === undefined ? receivedAt : Math.min(receivedAt, at ?? receivedAt),
      ...lifetimeOf(receivedAt, at, keyring.readTimestamp(envelope.expiration)),
      restored: received.restored || mayPredateRestore(link),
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
    const own = await accounts.list(money.networkId);
    const allowed = own.find(({ id }) => links.get(linkId).accountIds.includes(id));
    if (allowed) return { type: 'shared', address: allowed.address };
    return ledgers.view(money.networkId).on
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

  async function receiveTheirs(common: RequestBase, received: ReceivedMessage<RequestType>): Promise<void> {
    const { linkId, identifier, terms } = common;
    let request: Incoming = {
      ...common,
      direction: 'in',
      status: { state: 'waiting' },
      signedElsewhere: false,
    };
    const [heard, withdrawal] = [DatedReport.safeParse(received.report).data, withdrawalOf(received)];
    if (heard) request = transition(request, { type: 'reported', ...heard });
    if (withdrawal) request = transition(request, { type: 'reported', report: withdrawal, now: Date.now() });
    request = transition(request, { type: 'clock', now: Date.now() });
    const isWaiting = request.status.state === 'waiting';
    const answer = isWaiting || request.status.state === 'lapsed' ? await answerAtOnce(request) : undefined;
    const link = links.getLinked(linkId);
    if (requests.byIdentifier(linkId, 'in', identifier).some((earlier) => earlier.terms.kind === terms.kind))
      return;
    // A request that comes with a report is known to the asker, who counted it against the hourly limit in its day.
    if (
      received.report === undefined
        ? requests.isFull(linkId, 'in')
        : isWaiting && requests.hasMaxWaiting(linkId, 'in')
    ) {
      const refusal = answerTo(
        transition(request, refuse('UNKNOWN_ERROR', msg('requests.problems.tooMany'))),
        link.satchel,
      );
      outbox.post(received.keyring, link, refusal, { identifier });
      throw new AppError('too-many-requests', msg('requests.problems.tooMany'));
    }
    addRequest(answer ? transition(request, answer) : request, received.wire);
  }

  /** A request that another copy of this wallet made. Its signature is our own, so the payer cannot have made it up. */
  function receiveOurs(common: RequestBase, { report: given, wire }: ReceivedMessage<RequestType>): void {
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
    // A reported address must be checked first. Storing the request starts a comparison, which does that.
    addRequest(
      report.state === 'shared' ? request : transition(request, { type: 'reported', report, now }),
      wire,
    );
  }

  function receive(terms: Terms, received: ReceivedMessage<RequestType>): void | Promise<void> {
    const isOurs = received.envelope.sender === received.link.ownKey;
    return (isOurs ? receiveOurs : receiveTheirs)(read(terms, received), received);
  }

  return {
    PAYMENT_REQUEST: (received) =>
      receive(
        { kind: 'payment', ...readOrder(received), work: Work.safeParse(received.message.work).data },
        received,
      ),
    CALL_REQUEST: (received) =>
      receive({ kind: 'call', ...readOrder(received), data: received.message.abi }, received),
    ACCOUNT_REQUEST: (received) => receive({ kind: 'account' }, received),
  };
}
