import type { RequestData } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { askedFor, requestStatus } from '../../../shared/request-messages';
import type { Context } from '../../context';
import type { PaymentPath, Verdict } from '../../payments/payments';
import type { Vault } from '../../vault/vault';
import { delayUntil, earliest, HOUR, MINUTE, SECOND } from '../durations';
import type { Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Receivers } from '../transport/receivers';
import type { Body } from '../wire/messages';
import { expectationOf } from './request-payments';
import type { RequestStore } from './request-store';
import type { ViewRequest } from './request-view';
import { isExpected, progressOf, uncheckedOf } from './state/progress';
import type { Report } from './state/report';
import type { Outgoing, OutgoingClaim, Terms } from './state/request';
import { eventOf } from './state/responses';

/** A node that is a few blocks behind shows a transaction within this many polls. */
const MAX_MISSES = 30;

/** What becomes of this wallet's own requests. An answer is only a claim until our own node bears it out. */
export interface ResponseChecker {
  receivers: Receivers<'PAYMENT_RESPONSE' | 'CALL_RESPONSE' | 'ACCOUNT_RESPONSE' | 'SATCHEL_UPDATE'>;
  /** Takes the payer's account of a request, also of one that was withdrawn or has expired: the two may have crossed. */
  applyReport(request: Outgoing, report: Report): Promise<void>;
  refresh: () => void;
}

/** Times are by `performance.now`. */
interface Poll {
  since: number;
  next: number;
  misses: number;
}

/** Whoever stands at a locked computer is shown no amount. */
function outcomeOf(request: RequestData, isUnlocked: boolean): { title: Text; body: Text } {
  const name = request.linkName;
  if (!isUnlocked)
    return { title: msg('requests.locked.news', { name }), body: msg('requests.locked.detail') };
  return {
    title: msg('requests.outcome.title', { name, status: requestStatus(request) }),
    body: msg('requests.outcome.body', askedFor(request)),
  };
}

interface Uses {
  links: Pick<LinkStore, 'get'>;
  requests: RequestStore;
  payments: Pick<PaymentPath, 'checkRequest' | 'verifyIncoming'>;
  vault: Pick<Vault, 'isOpen'>;
  view: ViewRequest;
  isRunning: () => boolean;
}

export function createResponseChecker(
  { alerts, log, scheduler }: Pick<Context, 'alerts' | 'log' | 'scheduler'>,
  { links, requests, payments, vault, view, isRunning }: Uses,
): ResponseChecker {
  let polls = new Map<string, Poll>();
  // The key holds the claim's state, so that news of a transaction starts its polling afresh.
  const keyOf = (request: Outgoing, { id, state }: OutgoingClaim): string => `${request.id} ${id} ${state}`;

  async function verdictOn(request: Outgoing, transactionId: string): Promise<Verdict> {
    const expected = expectationOf(request, transactionId);
    if (!expected) return { state: 'unseen' };
    try {
      return await payments.verifyIncoming({
        ...expected,
        earlier: request.earlier,
        paidBy: links.get(request.linkId).name,
      });
    } catch (error) {
      // One request that cannot be looked up must not hold back the others.
      if (isRunning()) log.warn('A payment could not be looked up', error);
      return { state: 'waiting' };
    }
  }

  async function check(request: Outgoing, claim: OutgoingClaim, poll: Poll): Promise<void> {
    const verdict = await verdictOn(request, claim.id);
    // Often while a payment is fresh, and seldom once it looks as if it will never show.
    const now = performance.now();
    const longest = progressOf(request).state === 'pending' ? 5 * MINUTE : HOUR;
    poll.next = now + Math.min(Math.max((now - poll.since) / 10, SECOND / 2), longest);
    if (verdict.state === 'waiting' || !isRunning() || !requests.find(request.id)) return;
    const checked = { type: 'checked', transactionId: claim.id } as const;
    if (verdict.state !== 'unseen') requests.apply(request, { ...checked, finding: verdict });
    else if (++poll.misses >= MAX_MISSES && !isExpected(request, claim, Date.now()))
      requests.apply(request, { ...checked, finding: { state: 'absent' } });
  }

  const { wake: refresh } = scheduler.add('Checking requests', async () => {
    const open = requests
      .open('out')
      .map((request) => requests.apply(request, { type: 'clock', now: Date.now() }));
    const now = performance.now();
    const unchecked = open.flatMap((request) =>
      uncheckedOf(request).map((claim) => {
        const key = keyOf(request, claim);
        return { request, claim, key, poll: polls.get(key) ?? { since: now, next: now, misses: 0 } };
      }),
    );
    polls = new Map(unchecked.map(({ key, poll }) => [key, poll]));
    const due = unchecked.filter(({ poll }) => poll.next <= now);
    await Promise.all(due.map(({ request, claim, poll }) => check(request, claim, poll)));
    return earliest([
      delayUntil(open.map(({ status, expiresAt }) => (status.state === 'waiting' ? expiresAt : undefined))),
      ...unchecked.map(({ poll }) => poll.next - performance.now()),
    ]);
  });

  requests.onChange((request, before) => {
    if (request.direction !== 'out') return;
    refresh();
    const { state } = progressOf(request);
    if (!before || state === progressOf(before).state) return;
    if (['waiting', 'pending', 'expired', 'withdrawn'].includes(state)) return;
    const target = { screen: 'links' as const, params: { linkId: request.linkId } };
    alerts.notify({ ...outcomeOf(view(request), vault.isOpen()), target });
  });

  async function isAddress({ money }: Outgoing, address: string): Promise<boolean> {
    try {
      await payments.checkRequest({ networkId: money?.networkId ?? '', to: address, amount: 1n });
      return true;
    } catch (error) {
      if (error instanceof AppError) return false;
      throw error;
    }
  }

  async function applyReport(request: Outgoing, report: Report): Promise<void> {
    const isGarbled =
      report.state === 'shared' &&
      request.status.state !== 'shared' &&
      !(await isAddress(request, report.address));
    if (isRunning())
      requests.apply(
        request,
        isGarbled ? { type: 'garbled' } : { type: 'reported', report, now: Date.now() },
      );
  }

  const ours = (link: Link, identifier: string, kinds: Terms['kind'][]): Outgoing | undefined =>
    requests.byIdentifier(link.id, 'out', identifier).find(({ terms }) => kinds.includes(terms.kind));

  function take(request: Outgoing | undefined, response: Body<'PAYMENT_RESPONSE'>, revision = 0): void {
    if (request) requests.apply(request, eventOf(response, revision, Date.now()));
  }

  return {
    refresh,
    applyReport,
    receivers: {
      PAYMENT_RESPONSE: ({ link, envelope, message }) =>
        take(ours(link, envelope.identifier, ['payment']), message),
      CALL_RESPONSE: ({ link, envelope, message }) =>
        take(ours(link, envelope.identifier, ['call']), message),
      SATCHEL_UPDATE: ({ link, message: { request, response, revision } }) =>
        take(ours(link, request, ['payment', 'call']), response, revision),
      async ACCOUNT_RESPONSE({ link, envelope, message: { status, error, address = '' } }) {
        const request = ours(link, envelope.identifier, ['account']);
        if (status !== 'ACCEPTED') take(request, { status, error });
        else if (request) await applyReport(request, { state: 'shared', address: address.trim() });
      },
    },
  };
}
