import type { RequestData } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { askedFor, requestStatus } from '../../../shared/request-messages';
import type { Verdict } from '../../payments/payments';
import { earliest, HOUR, MINUTE, SECOND } from '../durations';
import type { Link } from '../link-store';
import type { Receivers } from '../transport/receivers';
import type { Body } from '../wire/messages';
import { eventOf } from './state/responses';
import { expectationOf, type Desk } from './request-view';
import type { Report } from './state/report';
import type { Outgoing, OutgoingClaim, Terms } from './state/request';
import { isExpected, progressOf, uncheckedOf } from './state/progress';

/** A node that is a few blocks behind shows a transaction within this many looks. */
const MAX_MISSES = 30;

/** What becomes of this wallet's own requests. An answer is only a claim until our own node bears it out. */
export interface ResponseChecker {
  receivers: Receivers<'PAYMENT_RESPONSE' | 'CALL_RESPONSE' | 'ACCOUNT_RESPONSE' | 'SATCHEL_UPDATE'>;
  /** Takes the payer's account of a request, also of one that was withdrawn or has expired: the two may have crossed. */
  applyReport(request: Outgoing, report: Report): Promise<void>;
  watch: () => void;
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

export function createResponseChecker(desk: Desk): ResponseChecker {
  const { requests, payments, chores, alerts, links, vault } = desk;
  let looks = new Map<string, Poll>();
  // News of a transaction starts the looking afresh.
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
      if (chores.isRunning()) desk.log.warn('A payment could not be looked up', error);
      return { state: 'waiting' };
    }
  }

  async function lookAt(request: Outgoing, claim: OutgoingClaim, looking: Poll): Promise<void> {
    const verdict = await verdictOn(request, claim.id);
    // Often while a payment is fresh, and seldom once it looks as if it will never show.
    const now = performance.now();
    const longest = progressOf(request).state === 'pending' ? 5 * MINUTE : HOUR;
    looking.next = now + Math.min(Math.max((now - looking.since) / 10, SECOND / 2), longest);
    if (verdict.state === 'waiting' || !chores.isRunning() || !requests.find(request.id)) return;
    const checked = { type: 'checked', transactionId: claim.id } as const;
    if (verdict.state !== 'unseen') requests.apply(request, { ...checked, finding: verdict });
    else if (++looking.misses >= MAX_MISSES && !isExpected(request, claim, Date.now()))
      requests.apply(request, { ...checked, finding: { state: 'absent' } });
  }

  const watch = chores.add('Checking requests', async () => {
    const open = requests
      .open('out')
      .map((request) => requests.apply(request, { type: 'clock', now: Date.now() }));
    const now = performance.now();
    const unchecked = open.flatMap((request) =>
      uncheckedOf(request).map((claim) => {
        const key = keyOf(request, claim);
        return { request, claim, key, looking: looks.get(key) ?? { since: now, next: now, misses: 0 } };
      }),
    );
    looks = new Map(unchecked.map(({ key, looking }) => [key, looking]));
    const due = unchecked.filter(({ looking }) => looking.next <= now);
    await Promise.all(due.map(({ request, claim, looking }) => lookAt(request, claim, looking)));
    return earliest([
      ...open.map(({ status, expiresAt }) => (status.state === 'waiting' ? expiresAt : undefined)),
      ...unchecked.map(({ looking }) => Date.now() + looking.next - performance.now()),
    ]);
  });

  requests.onChange((request, before) => {
    if (request.direction !== 'out') return;
    watch();
    const { state } = progressOf(request);
    if (!before || state === progressOf(before).state) return;
    if (['waiting', 'pending', 'expired', 'withdrawn'].includes(state)) return;
    const target = { screen: 'links' as const, params: { linkId: request.linkId } };
    alerts.notify({ ...outcomeOf(desk.view(request), vault.isOpen()), target });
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
    if (chores.isRunning())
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
    watch,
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
