import { AppError } from '../../../shared/errors';
import { requestsText } from '../../../shared/text/requests';
import { COIN } from '../../ledgers/ledger';
import type { Verdict } from '../../payments/payments';
import { earliest, MINUTE, SECOND } from '../durations';
import type { Link } from '../link-store';
import type { Receivers } from '../parts';
import type { Body } from '../wire/messages';
import { REQUEST_TYPES } from './asking';
import type { Desk } from './desk';
import type { Request } from './request-store';

const TRANSACTION_ID = /^[\w+/=-]{1,128}$/;

/** What becomes of this wallet's own requests. An answer is only a claim until our own node bears it out. */
export interface Checking {
  receivers: Receivers<'PAYMENT_RESPONSE' | 'CALL_RESPONSE' | 'ACCOUNT_RESPONSE' | 'SATCHEL_UPDATE'>;
  watch: () => void;
}

/** Often while a payment is fresh, and seldom once it looks as if it will never show. */
function pauseFor({ answeredAt = 0 }: Request): number {
  return Math.min(Math.max((Date.now() - answeredAt) / 10, SECOND / 2), 5 * MINUTE);
}

export function createChecking(desk: Desk): Checking {
  const { requests, payments, chores, host, outbox } = desk;
  const nextLooks = new Map<string, number>();

  function conclude(id: string, changes: Partial<Request>): void {
    const view = desk.view(requests.change(id, changes));
    const target = { screen: 'links' as const, params: { linkId: view.linkId } };
    host.notify({ ...requestsText.outcome(view), target });
  }

  async function verdictOn(request: Request): Promise<Verdict> {
    const { id, networkId = '', transactionId = '', address = '', asset, amount = '0', data } = request;
    const expected = {
      key: `request:${id}`,
      networkId,
      transactionId,
      to: address,
      assetId: asset?.id ?? COIN,
    };
    const since = { askedAt: request.createdAt, askedAtHeight: request.askedAtHeight };
    try {
      return await payments.verifyIncoming({ ...expected, ...since, amount: BigInt(amount), data });
    } catch (error) {
      // One request that cannot be looked up must not hold back the others.
      if (chores.isRunning()) desk.log.warn('A payment could not be looked up', error);
      return { state: 'waiting' };
    }
  }

  async function lookAt(request: Request): Promise<void> {
    nextLooks.set(request.id, Date.now() + pauseFor(request));
    const verdict = await verdictOn(request);
    if (verdict.state === 'waiting' || !chores.isRunning()) return;
    const current = requests.find(request.id);
    if (!current) return;
    const { transactionId } = request;
    if (verdict.state === 'paid')
      conclude(request.id, { state: 'done', transactionId, refusal: undefined, problem: undefined });
    else if (current.state === 'pending' && current.transactionId === transactionId)
      conclude(request.id, {
        state: verdict.code === 'failed' ? 'failed' : 'disputed',
        problem: verdict.reason,
      });
  }

  const watch = chores.add('Checking requests', async () => {
    for (const { id, state, expiresAt } of requests.open('out'))
      if (state === 'waiting' && expiresAt <= Date.now()) requests.change(id, { state: 'expired' });
    const pending = requests.open('out').filter(({ state }) => state === 'pending');
    await Promise.all(pending.filter(({ id }) => (nextLooks.get(id) ?? 0) <= Date.now()).map(lookAt));
    if (!chores.isRunning()) return undefined;
    return earliest(
      requests
        .open('out')
        .map(({ id, state, expiresAt }) => (state === 'pending' ? (nextLooks.get(id) ?? 0) : expiresAt)),
    );
  });

  const ours = (link: Link, identifier: string, kinds: Request['kind'][]): Request | undefined =>
    requests.byIdentifier(link.id, 'out', identifier).find(({ kind }) => kinds.includes(kind));

  /** Also for a request that was withdrawn or has expired: the payment may have crossed with that. */
  function take(request: Request | undefined, answer: Body<'PAYMENT_RESPONSE'>, revision = 0): void {
    if (!request || request.state === 'done' || revision <= (request.revision ?? -1)) return;
    const heard = {
      revision,
      delivered: true,
      answeredAt: Date.now(),
      refusal: undefined,
      problem: undefined,
    };
    const { status, error: refusal = 'UNKNOWN_ERROR', transaction_id: transactionId = '' } = answer;
    if (status !== 'ACCEPTED')
      return conclude(request.id, {
        ...heard,
        refusal,
        state: refusal === 'TRANSACTION_FAILED' ? 'failed' : 'refused',
      });
    if (!TRANSACTION_ID.test(transactionId))
      return conclude(request.id, {
        ...heard,
        state: 'disputed',
        problem: requestsText.problems.noTransaction,
      });
    requests.change(request.id, { ...heard, state: 'pending', transactionId });
    nextLooks.delete(request.id);
    watch();
  }

  async function isAddress({ networkId = '' }: Request, address: string): Promise<boolean> {
    try {
      await payments.checkRequest({ networkId, to: address, amount: 1n });
      return true;
    } catch (error) {
      if (error instanceof AppError) return false;
      throw error;
    }
  }

  outbox.onDelivery(({ linkId, type, identifier, state }) => {
    const [request] = requests.byIdentifier(linkId, 'out', identifier);
    if (!request || type !== REQUEST_TYPES[request.kind] || request.state !== 'waiting') return;
    if (state === 'delivered') requests.change(request.id, { delivered: true });
    if (state === 'failed' && request.expiresAt > Date.now())
      requests.change(request.id, { state: 'failed', problem: requestsText.problems.notTaken });
  });

  return {
    watch,
    receivers: {
      PAYMENT_RESPONSE: ({ link, envelope, message }) =>
        take(ours(link, envelope.identifier, ['payment']), message),
      CALL_RESPONSE: ({ link, envelope, message }) =>
        take(ours(link, envelope.identifier, ['call']), message),
      SATCHEL_UPDATE: ({ link, message: { request, response, revision } }) =>
        take(ours(link, request, ['payment', 'call']), response, revision),
      async ACCOUNT_RESPONSE({ link, envelope, message: { status, error, address = '' } }) {
        const request = ours(link, envelope.identifier, ['account']);
        if (!request) return;
        if (status !== 'ACCEPTED') return take(request, { status, error });
        const problem = requestsText.problems.badAddress;
        const valid = await isAddress(request, address);
        conclude(
          request.id,
          valid ? { state: 'done', address: address.trim() } : { state: 'disputed', problem },
        );
      },
    },
  };
}
