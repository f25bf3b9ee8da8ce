import type { Handlers } from '../../../shared/contract/define';
import type { Note } from '../../../shared/contract/payments';
import type { requestsCalls } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { linksErrors } from '../../../shared/text/errors/links';
import { requestsText } from '../../../shared/text/requests';
import { earliest, nextRevision } from '../durations';
import { stateOf } from '../link-store';
import type { Receivers } from '../parts';
import { createStandingAlerts, type Alert } from '../standing-alerts';
import type { Keyring } from '../wire/keyring';
import { answerTo, gistOf, orderOf, standingOf, transactionAnswer } from './answers';
import type { Desk } from './desk';
import type { Request } from './request-store';

const KEY_PREFIX = 'request:';
const POSSIBLY_PAID: Note = { code: 'possibly-paid', level: 'danger', text: requestsText.possiblyPaid };

/** What becomes of another wallet's requests. The payment on disk is the truth, and the request follows it. */
export interface Answering {
  handlers: Pick<
    Handlers<typeof requestsCalls>,
    'requests.draft' | 'requests.reject' | 'requests.shareAccount'
  >;
  receivers: Receivers<'SATCHEL_WITHDRAW'>;
  /** Catches up with payments and the clock, raises the alerts, and sends the answers that are due. */
  review: () => void;
  /** The request, brought up to date with its payment and its expiry. */
  current(request: Request): Request;
}

export function createAnswering(desk: Desk): Answering {
  const { db, links, requests, payments, outbox, chores, vault } = desk;
  const showAlerts = createStandingAlerts(desk.alerts);

  function revise(request: Request, changes: Partial<Request>): Request {
    const next = { ...request, ...changes };
    if (JSON.stringify(next) === JSON.stringify(request)) return request;
    const gist = gistOf(next);
    review();
    return requests.change(request.id, { ...changes, answerDue: gist !== undefined && gist !== next.told });
  }

  function current(request: Request): Request {
    const payment = payments.byKey(KEY_PREFIX + request.id);
    if (payment) return revise(request, standingOf(payment));
    const overdue = request.state === 'waiting' && request.expiresAt <= Date.now();
    return overdue ? revise(request, { state: 'expired' }) : request;
  }

  function requireWaiting(requestId: string): Request {
    const stored = requests.get(requestId);
    if (stored.direction !== 'in') throw new AppError('own-request', linksErrors.ownRequest);
    const request = current(stored);
    if (request.state === 'waiting') return request;
    throw new AppError(`request-${request.state}`, requestsText.noLongerWaiting[request.state]);
  }

  function sendAnswer(keyring: Keyring, request: Request): void {
    const { id, identifier, told } = request;
    const link = links.get(request.linkId);
    const revision = nextRevision(request.revision);
    db.transaction(() => {
      requests.change(id, { told: gistOf(request), answerDue: false, revision });
      if (stateOf(link) !== 'linked') return;
      if (told === undefined) outbox.post(keyring, link, answerTo(request), { identifier, owed: true });
      // The protocol allows one answer to a request, so a change of it is a message of our own.
      // A restored wallet may have used up that answer without knowing, and they must hear of a payment.
      const isChange = told !== undefined || (!request.refusal && desk.predatesRestore(request));
      const update = { request: identifier, revision, response: transactionAnswer(request) };
      if (isChange && link.satchel)
        outbox.post(keyring, link, { type: 'SATCHEL_UPDATE', message: update }, { owed: true });
    });
  }

  function alertFor(request: Request): Alert {
    const kind = request.kind === 'account' ? 'account-request' : 'payment-request';
    return { kind, subject: request.id, ...requestsText.alert(desk.view(request)) };
  }

  const review = chores.add('Answering requests', async () => {
    const open = requests.open('in').map(current);
    const waiting = open.filter(({ state }) => state === 'waiting');
    showAlerts(waiting.map(alertFor));
    if (vault.isOpen() && open.some(({ answerDue }) => answerDue)) {
      const keyring = await desk.loadKeyring();
      const due = chores.isRunning() ? requests.open('in').filter(({ answerDue }) => answerDue) : [];
      for (const request of due) sendAnswer(keyring, request);
    }
    return earliest(waiting.map(({ expiresAt }) => expiresAt));
  });

  payments.onChange(({ key }) => {
    const request = key?.startsWith(KEY_PREFIX) && requests.find(key.slice(KEY_PREFIX.length));
    if (request) current(request);
  });

  return {
    review,
    current,
    receivers: {
      SATCHEL_WITHDRAW({ link, envelope }) {
        for (const request of requests.byIdentifier(link.id, 'in', envelope.identifier).map(current))
          if (request.state === 'waiting') revise(request, { state: 'withdrawn' });
      },
    },
    handlers: {
      'requests.draft': ({ requestId }) => {
        const request = requireWaiting(requestId);
        if (request.kind === 'account') throw new AppError('not-a-payment', linksErrors.noMoneyAsked);
        const { linkName, possiblyPaid } = desk.view(request);
        return payments.draft({
          ...orderOf(request),
          key: KEY_PREFIX + requestId,
          askedBy: linkName,
          memo: request.memo,
          notes: possiblyPaid ? [POSSIBLY_PAID] : [],
          stillWanted: () => void requireWaiting(requestId),
        });
      },
      'requests.reject': ({ requestId }) => {
        revise(requireWaiting(requestId), { state: 'refused', refusal: 'USER_DENIED' });
      },
      'requests.shareAccount': async ({ requestId, accountId }) => {
        const accounts = await payments.accounts(requireWaiting(requestId).networkId ?? '');
        const request = requireWaiting(requestId);
        if (request.kind !== 'account') throw new AppError('not-for-an-address', linksErrors.noAddressAsked);
        const account = accounts.find(({ id, key }) =>
          accountId === undefined ? key !== null : id === accountId,
        );
        if (!account) throw new AppError('unknown-account', linksErrors.noSuchAccount);
        const others = links
          .get(request.linkId)
          .accountIds.filter((id) => !accounts.some((one) => one.id === id));
        db.transaction(() => {
          links.change(request.linkId, { accountIds: [...others, account.id] });
          revise(request, { state: 'done', address: account.address });
        });
      },
    },
  };
}
