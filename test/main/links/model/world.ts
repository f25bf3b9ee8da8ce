import { eventOf, paymentEvent, responseTo } from '../../../../main/links/requests/state/responses';
import { claimsOf, Report, reportOf } from '../../../../main/links/requests/state/report';
import { Request, type Incoming, type Outgoing } from '../../../../main/links/requests/state/request';
import { isAnswerDue, isExpected, uncheckedOf } from '../../../../main/links/requests/state/progress';
import { lifetimeOf, madeSince } from '../../../../main/links/requests/state/timing';
import { transition } from '../../../../main/links/requests/state/transition';
import { earliestLedgerTime } from '../../../../main/ledgers/ledger-clock';

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

type PaymentState = 'signed' | 'sent' | 'settled' | 'failed' | 'replaced';

interface Transaction {
  id: string;
  identifier: string;
  /** Its draft had a note that needs a tick. */
  warned: boolean;
  /** How many transactions the account had sent when it was signed. */
  nonce: number;
  state: 'unsent' | 'pool' | 'mined' | 'reverted' | 'replaced';
  height?: number;
  time?: number;
}

/** What a backup holds. */
interface Profile {
  requests: Record<string, Request>;
  /** The transaction that this profile signed for each request. */
  payments: Record<string, string>;
}

export interface Copy extends Profile {
  side: 'in' | 'out';
  /** How wrong its clock is. */
  offset: number;
}

/**
 * Copies of two linked wallets, their envelopes and one ledger. What a request becomes, what is said of it and
 * how clocks are read is the product's code. The ledger, the network and the user are modelled here.
 */
export function createWorld() {
  let time = Date.UTC(2026, 0);
  let height = 0;
  const transactions: Transaction[] = [];
  const sealed: Record<string, Outgoing> = {};
  const mail: { to: Copy['side']; open: (copy: Copy) => void }[] = [];
  const newCopy = (side: Copy['side']): Copy => ({ side, offset: 0, requests: {}, payments: {} });
  const copies = { out: [newCopy('out')], in: [newCopy('in')] };
  const backups: Partial<Record<Copy['side'], Profile>> = {};

  const nowOf = (copy: Copy) => time + copy.offset;
  const find = (id: string) => transactions.find((each) => each.id === id)!;
  const broadcast = () => transactions.filter(({ state }) => state !== 'unsent' && state !== 'replaced');

  /** Through JSON and its schema each time, as on disk. */
  function apply(copy: Copy, identifier: string, event) {
    const next = transition(copy.requests[identifier], event);
    return (copy.requests[identifier] = Request.parse(JSON.parse(JSON.stringify(next))));
  }

  function isAfter({ height: at, time: when }: Transaction, request: Request, copy: Copy) {
    const since = madeSince(request);
    if (at === undefined) return true;
    if (since.height !== undefined) return at > since.height;
    return when! >= earliestLedgerTime(since.moment, nowOf(copy), { time, current: true });
  }

  /** What a payer does by itself: follows its payments and its clock, and answers. */
  function runPayer(copy: Copy) {
    for (const identifier of Object.keys(copy.requests)) {
      const transactionId = copy.payments[identifier];
      const states = {
        unsent: 'signed',
        pool: 'sent',
        mined: 'settled',
        reverted: 'failed',
        replaced: 'replaced',
      };
      const state = transactionId && (states[find(transactionId).state] as PaymentState);
      const event = state
        ? paymentEvent({ state, transactionId } as never)
        : { type: 'clock', now: nowOf(copy) };
      const request = apply(copy, identifier, event) as Incoming;
      if (!isAnswerDue(request)) continue;
      const revision = request.told ? Math.floor(nowOf(copy) / 1000) : 0;
      const response = responseTo(request, true);
      apply(copy, identifier, { type: 'answered', revision });
      mail.push({
        to: 'out',
        open: (asker) =>
          asker.requests[identifier] && apply(asker, identifier, eventOf(response, revision, nowOf(asker))),
      });
    }
  }

  /** What an asker does by itself: follows its clock, and asks its own node. */
  function runAsker(copy: Copy) {
    for (const identifier of Object.keys(copy.requests)) {
      const request = apply(copy, identifier, { type: 'clock', now: nowOf(copy) }) as Outgoing;
      for (const claim of uncheckedOf(request)) {
        const transaction = find(claim.id);
        const refused = (code: string) => ({ state: 'refused', code, reason: code });
        const paid = { state: 'paid', from: 'the payer', height: transaction.height, time: transaction.time };
        const absent = isExpected(request, claim, nowOf(copy)) ? undefined : { state: 'absent' };
        const finding = {
          mined: isAfter(transaction, request, copy) ? paid : refused('too-early'),
          reverted: refused('failed'),
          pool: undefined,
          unsent: absent,
          replaced: absent,
        }[transaction.state];
        if (finding) apply(copy, identifier, { type: 'checked', transactionId: claim.id, finding });
      }
    }
  }

  const run = (copy: Copy) => (copy.side === 'in' ? runPayer : runAsker)(copy);

  /** Opens the envelope of a request. It is the same for every copy, the asker's own included. */
  function file(copy: Copy, identifier: string, report?: Report) {
    if (copy.requests[identifier]) return;
    const original = sealed[identifier];
    const now = nowOf(copy);
    const common = {
      ...original,
      createdAt: report ? Math.min(now, original.createdAt) : now,
      ...lifetimeOf(now, original.asked.at, original.expiresAt),
    };
    const remaining = report?.state === 'waiting' ? report.remaining : original.lifetime;
    copy.requests[identifier] =
      copy.side === 'in'
        ? { ...common, direction: 'in', status: { state: 'waiting' }, signedElsewhere: false }
        : { ...common, expiresAt: now + Math.min(remaining, original.lifetime) };
  }

  function tell(from: Copy, to: Copy) {
    run(from);
    run(to);
    for (const [identifier, request] of Object.entries(from.requests)) {
      const report = Report.parse(reportOf(request, nowOf(from)));
      if (request.direction === 'in' || request.delivered || request.status.state === 'waiting')
        file(to, identifier, report);
      if (to.requests[identifier]) apply(to, identifier, { type: 'reported', report, now: nowOf(to) });
    }
  }

  function meet(asker: Copy, payer: Copy) {
    tell(payer, asker);
    tell(asker, payer);
    tell(payer, asker);
  }

  function waitingAt(copy: Copy, pick: number) {
    run(copy);
    const waiting = Object.values(copy.requests).filter(({ status }) => status.state === 'waiting');
    return waiting.at(pick % (waiting.length || 1));
  }

  function send(transaction: Transaction) {
    transaction.state = transaction.nonce === broadcast().length ? 'pool' : 'replaced';
  }

  function mine(reverts = false) {
    height++;
    time += 12_000;
    for (const transaction of transactions.filter(({ state }) => state === 'pool'))
      Object.assign(transaction, { state: reverts ? 'reverted' : 'mined', height, time });
  }

  return {
    copies,
    transactions,
    meet,
    mine,
    wait: (ms: number) => void (time += ms),

    ask(copy: Copy, lifetime: number, hasNode: boolean) {
      const identifier = `request-${Object.keys(sealed).length}`;
      const now = nowOf(copy);
      copy.requests[identifier] = sealed[identifier] = {
        id: identifier,
        linkId: 'link',
        identifier,
        direction: 'out',
        scope: 'ETH',
        terms: { kind: 'payment', address: 'the asker', amount: '1' },
        asked: { at: now, height: hasNode ? height : undefined },
        createdAt: now,
        expiresAt: now + lifetime,
        lifetime,
        restored: false,
        status: { state: 'waiting' },
        delivered: false,
        earlier: [],
        retracted: 0,
      };
      mail.push({ to: 'in', open: (payer) => file(payer, identifier) });
    },

    withdraw(copy: Copy, pick: number) {
      const { identifier } = waitingAt(copy, pick) ?? {};
      if (!identifier) return;
      apply(copy, identifier, { type: 'withdrawn' });
      const report = { state: 'withdrawn', unlinked: false };
      mail.push({
        to: 'in',
        open: (payer) =>
          payer.requests[identifier] &&
          apply(payer, identifier, { type: 'reported', report, now: nowOf(payer) }),
      });
    },

    reject(copy: Copy, pick: number) {
      const { identifier } = waitingAt(copy, pick) ?? {};
      if (identifier) apply(copy, identifier, { type: 'refused', refusal: 'USER_DENIED' });
    },

    /** The user ticks whatever has to be ticked. `near` is the asker's copy that is in reach, if any. */
    pay(copy: Copy, pick: number, near: Copy | undefined, reachesNode: boolean) {
      const { identifier } = waitingAt(copy, pick) ?? {};
      if (!identifier) return;
      if (near) meet(near, copy);
      const request = copy.requests[identifier];
      if (request.status.state !== 'waiting') return;
      const known = [
        ...Object.values(copy.payments),
        ...Object.values(copy.requests).flatMap((each) => claimsOf(each).map(({ id }) => id)),
      ];
      const signedElsewhere = broadcast().some(
        (each) => !known.includes(each.id) && isAfter(each, request, copy),
      );
      const transaction: Transaction = {
        id: `transaction-${transactions.length}`,
        identifier,
        warned: request.restored || signedElsewhere,
        nonce: broadcast().length,
        state: 'unsent',
      };
      transactions.push(transaction);
      copy.payments[identifier] = transaction.id;
      if (reachesNode) send(transaction);
      run(copy);
    },

    /** An envelope may reach any copy, at any time, more than once, or never. */
    deliver(pick: number, which: number, fate: 'once' | 'again' | 'lost') {
      const envelope = mail.at(pick % (mail.length || 1));
      if (!envelope) return;
      if (fate !== 'again') mail.splice(mail.indexOf(envelope), 1);
      const copy = copies[envelope.to].at(which % copies[envelope.to].length)!;
      if (fate === 'lost') return;
      run(copy);
      envelope.open(copy);
      run(copy);
    },

    backUp: ({ side, requests, payments }: Copy) =>
      void (backups[side] = structuredClone({ requests, payments })),

    /** On a second computer, or over what a computer holds. */
    restore(side: Copy['side'], which: number) {
      if (!backups[side]) return;
      const copy = Object.assign((copies[side][which] ??= newCopy(side)), structuredClone(backups[side]));
      for (const identifier of Object.keys(copy.requests)) apply(copy, identifier, { type: 'restored' });
    },

    /** Every payer reaches a node, the ledger settles, and all meet all until nothing is new. */
    settle() {
      for (const transaction of transactions.filter(({ state }) => state === 'unsent'))
        if (copies.in.some(({ payments }) => Object.values(payments).includes(transaction.id)))
          send(transaction);
      mine();
      for (let round = 0; round < 4; round++)
        for (const asker of copies.out) for (const payer of copies.in) meet(asker, payer);
      [...copies.out, ...copies.in].forEach(run);
    },
  };
}

export type World = ReturnType<typeof createWorld>;
