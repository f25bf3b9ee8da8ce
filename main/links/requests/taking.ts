import { randomUUID } from 'node:crypto';
import { BigIntText } from '../../../shared/contract/define';
import { Work } from '../../../shared/contract/content';
import type { Refusal } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { requestsText } from '../../../shared/text/requests';
import { COIN } from '../../ledgers/ledger';
import { cleanLabel } from '../../peers/devices/names';
import { DAY } from '../durations';
import type { Arrival, Receivers } from '../parts';
import { answerTo, orderOf } from './answers';
import type { Desk } from './desk';
import type { Request } from './request-store';

const UNDATED_LIFETIME = 7 * DAY;
const LONGEST_LIFETIME = 90 * DAY;
const MAX_MEMO_CHARACTERS = 1000;
const { problems } = requestsText;

type Types = 'PAYMENT_REQUEST' | 'CALL_REQUEST' | 'ACCOUNT_REQUEST';

const refused = (refusal: Refusal, problem: string): Partial<Request> => ({
  state: 'refused',
  refusal,
  problem,
});
const wholeNumber = (text: string | undefined): string | undefined =>
  BigIntText.safeParse(text?.replace(/^0+(?=\d)/, '')).data;

/** Reads another wallet's requests, and refuses at once those that there is no point in showing. */
export function createTaking(desk: Desk, review: () => void): Receivers<Types> {
  const { db, links, requests, payments, outbox } = desk;

  function begin(kind: Request['kind'], { link, envelope, message, keyring }: Arrival<Types>): Request {
    const createdAt = Date.now();
    const expiry = keyring.readTimestamp(envelope.expiration) ?? createdAt + UNDATED_LIFETIME;
    const known = payments.fromWire(message.scope, message.network);
    return {
      ...{ id: randomUUID(), linkId: link.id, direction: 'in', kind, state: 'waiting' },
      ...{
        identifier: envelope.identifier,
        scope: message.scope,
        networkId: known?.networkId,
        asset: known?.asset,
      },
      ...{ createdAt, expiresAt: Math.min(expiry, createdAt + LONGEST_LIFETIME) },
      ...(!known && refused('SCOPE_UNKNOWN', problems.unknownAsset)),
    };
  }

  function readTerms({ message, keyring }: Arrival<'PAYMENT_REQUEST' | 'CALL_REQUEST'>): Partial<Request> {
    return {
      address: message.address.trim(),
      amount: wholeNumber(message.amount),
      memo: cleanLabel(message.memo ?? '', MAX_MEMO_CHARACTERS) || undefined,
      feeLimit: wholeNumber(message.transaction_size),
      feePrice: wholeNumber(message.transaction_fee),
      askedAt: keyring.readTimestamp(message.asked_at),
    };
  }

  async function objectionTo(request: Request): Promise<Partial<Request> | undefined> {
    if (request.state !== 'waiting') return undefined;
    if (request.amount === undefined) return refused('UNKNOWN_ERROR', problems.badAmount);
    if (request.kind === 'call' && request.asset?.id !== COIN)
      return refused('SCOPE_UNKNOWN', problems.tokenCall);
    try {
      await payments.checkRequest(orderOf(request));
    } catch (error) {
      if (!(error instanceof AppError) || error.code === 'locked') throw error;
      return refused('UNKNOWN_ERROR', error.message);
    }
    const forbidden = request.kind === 'call' && !links.get(request.linkId).mayAskForCalls;
    return forbidden ? refused('USER_DENIED', problems.callsNotAllowed) : undefined;
  }

  async function addressFor({ linkId, networkId }: Request): Promise<Partial<Request> | undefined> {
    if (networkId === undefined) return undefined;
    const accounts = await payments.accounts(networkId);
    const allowed = accounts.find(({ id }) => links.get(linkId).accountIds.includes(id));
    if (allowed) return { state: 'done', address: allowed.address };
    return desk.ledgers.view(networkId).on ? undefined : refused('NO_ADDRESS_FOUND', problems.networkOff);
  }

  /** A withdrawal can overtake its request, when they travel by different ways. */
  function wasWithdrawn({ envelope: { sender, identifier } }: Arrival<Types>): boolean {
    const seen = "SELECT 1 FROM link_seen WHERE sender = ? AND type = 'SATCHEL_WITHDRAW' AND identifier = ?";
    return db.get(seen, [sender, identifier.toLowerCase()]) !== undefined;
  }

  function accept(request: Request, arrival: Arrival<Types>): void {
    const { linkId, identifier, kind, state, expiresAt } = request;
    const link = links.getLinked(linkId);
    if (requests.byIdentifier(linkId, 'in', identifier).some((earlier) => earlier.kind === kind)) return;
    if (requests.isFull(linkId, 'in')) {
      const refusal = answerTo({ ...request, state: 'refused', refusal: 'UNKNOWN_ERROR' });
      outbox.post(arrival.keyring, link, refusal, { identifier });
      throw new AppError('too-many-requests', problems.tooMany);
    }
    if (wasWithdrawn(arrival)) desk.file({ ...request, state: 'withdrawn' });
    else if (expiresAt <= Date.now()) desk.file({ ...request, state: 'expired' });
    else desk.file({ ...request, answerDue: state !== 'waiting' });
    review();
  }

  return {
    async PAYMENT_REQUEST(arrival) {
      const work = Work.safeParse(arrival.message.work).data;
      const request = { ...begin('payment', arrival), ...readTerms(arrival), work };
      accept({ ...request, ...(await objectionTo(request)) }, arrival);
    },
    async CALL_REQUEST(arrival) {
      const request = { ...begin('call', arrival), ...readTerms(arrival), data: arrival.message.abi };
      accept({ ...request, ...(await objectionTo(request)) }, arrival);
    },
    async ACCOUNT_REQUEST(arrival) {
      const request = begin('account', arrival);
      accept({ ...request, ...(await addressFor(request)) }, arrival);
    },
  };
}
