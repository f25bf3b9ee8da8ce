import type { Handlers } from '../../../shared/contract/define';
import type { NoteData } from '../../../shared/contract/payments';
import type { RequestData, requestsCalls } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { requestTitle } from '../../../shared/request-messages';
import type { Context } from '../../context';
import type { PaymentPath } from '../../payments/payments';
import type { Vault } from '../../vault/vault';
import type { Accounts } from '../../wallet/accounts';
import { createAlertSet, type Alert } from '../alert-set';
import { delayUntil, nextRevision } from '../durations';
import type { LinkStore } from '../link-store';
import type { Outbox } from '../transport/outbox';
import type { Receivers } from '../transport/receivers';
import type { Keyring } from '../wire/keyring';
import { expectationOf, latestEvent, orderOf, REQUEST_KEY, upToDate } from './request-payments';
import { RECENT_REQUESTS, type RequestStore } from './request-store';
import type { ViewRequest } from './request-view';
import { isAnswerDue, progressOf } from './state/progress';
import { claimsOf } from './state/report';
import type { Incoming } from './state/request';
import { answerTo, responseTo } from './state/responses';
import { madeSince } from './state/timing';

const MAX_ALERT_MEMO_CHARACTERS = 120;

const possiblyPaid = (text: Text): NoteData[] => [{ code: 'possibly-paid', level: 'danger', text }];

function alertDetail({ kind, memo }: RequestData): Text {
  if (kind === 'account') return msg('requests.alert.address');
  return memo
    ? msg('requests.alert.memo', { memo: memo.slice(0, MAX_ALERT_MEMO_CHARACTERS) })
    : msg('requests.alert.noMemo');
}

/** Whoever stands at a locked computer is shown no amount and no memo. */
function alertFor(request: RequestData, isUnlocked: boolean): Alert {
  return {
    kind: request.kind === 'account' ? 'account-request' : 'payment-request',
    subject: request.id,
    title: isUnlocked ? requestTitle(request) : msg('requests.locked.request', { name: request.linkName }),
    detail: isUnlocked ? alertDetail(request) : msg('requests.locked.detail'),
  };
}

/** What becomes of another wallet's requests. The payment on disk is the truth, and the request follows it. */
export interface IncomingRequests {
  handlers: Pick<
    Handlers<typeof requestsCalls>,
    'requests.draft' | 'requests.reject' | 'requests.shareAccount'
  >;
  receivers: Receivers<'SATCHEL_WITHDRAW'>;
  /** Catches up with payments and the clock, raises the alerts, and sends the answers that are due. */
  refresh: () => void;
}

interface Uses {
  links: Pick<LinkStore, 'change' | 'get'>;
  requests: RequestStore;
  payments: Pick<PaymentPath, 'byKey' | 'draft' | 'onChange' | 'wasSignedElsewhere'>;
  accounts: Pick<Accounts, 'list'>;
  vault: Pick<Vault, 'isOpen'>;
  outbox: Pick<Outbox, 'post'>;
  view: ViewRequest;
  loadKeyring: () => Promise<Keyring>;
  isRunning: () => boolean;
  /** Resolves once this wallet knows all that it can learn from that link just now. */
  hearFrom: (linkId: string) => Promise<void>;
}

export function createIncomingRequests(
  { db, alerts, scheduler }: Pick<Context, 'db' | 'alerts' | 'scheduler'>,
  { links, requests, payments, accounts, vault, outbox, view, loadKeyring, isRunning, hearFrom }: Uses,
): IncomingRequests {
  const showAlerts = createAlertSet(alerts);

  const catchUp = (request: Incoming): Incoming => requests.apply(request, latestEvent(request, payments));

  function requireWaiting(requestId: string): Incoming {
    const request = upToDate(requests.get(requestId), payments);
    if (request.direction !== 'in') throw new AppError('own-request', msg('requests.error.ownRequest'));
    const { state } = progressOf(request);
    if (state === 'waiting') return request;
    throw new AppError(`request-${state}`, msg(`requests.noLongerWaiting.${state}`));
  }

  /** Another copy of this wallet may have paid it. The asker may know, and failing that the ledger does. */
  async function doubtsAbout(requestId: string): Promise<NoteData[]> {
    await hearFrom(requireWaiting(requestId).linkId);
    const asked = requireWaiting(requestId);
    const networkId = asked.money?.networkId ?? '';
    const explained = requests
      .newest(RECENT_REQUESTS)
      .filter(({ direction, money }) => direction === 'in' && money?.networkId === networkId)
      .flatMap((other) => claimsOf(other).flatMap(({ id }) => expectationOf(other, id) ?? []));
    const signedElsewhere = await payments.wasSignedElsewhere(networkId, madeSince(asked), explained);
    const { restored } = requests.apply(requireWaiting(requestId), {
      type: 'accounts-checked',
      signedElsewhere,
    });
    if (signedElsewhere) return possiblyPaid(msg('requests.possiblyPaid.signedElsewhere'));
    return restored ? possiblyPaid(msg('requests.possiblyPaid.restored')) : [];
  }

  function sendAnswer(keyring: Keyring, request: Incoming): void {
    const { identifier, told, terms, status } = request;
    const link = links.get(request.linkId);
    const revision = nextRevision(told?.revision);
    db.transaction(() => {
      requests.apply(request, { type: 'answered', revision });
      if (link.state !== 'linked') return;
      if (!told) outbox.post(keyring, link, answerTo(request, link.satchel), { identifier, owed: true });
      // The protocol allows one answer to a request, so a change of it is a message of our own. A Satchel that
      // does not reconcile drops even a first answer if another copy of this wallet has given one.
      const mayBeDropped = status.state === 'paying' && !link.devices.some(({ proven }) => proven);
      if (!link.satchel || terms.kind === 'account' || !(told || mayBeDropped)) return;
      const message = { request: identifier, revision, response: responseTo(request, true) };
      outbox.post(keyring, link, { type: 'SATCHEL_UPDATE', message }, { owed: true });
    });
  }

  const { wake: refresh } = scheduler.add('Answering requests', async () => {
    const open = requests.open('in').map(catchUp);
    const waiting = open.filter(({ status }) => status.state === 'waiting');
    showAlerts(waiting.map((request) => alertFor(view(request), vault.isOpen())));
    if (vault.isOpen() && open.some(isAnswerDue)) {
      const keyring = await loadKeyring();
      const due = isRunning() ? requests.open('in').filter(isAnswerDue) : [];
      for (const request of due) sendAnswer(keyring, request);
    }
    return delayUntil(waiting.map(({ expiresAt }) => expiresAt));
  });

  requests.onChange(({ direction }) => direction === 'in' && refresh());
  payments.onChange(({ key }) => {
    const request = key?.startsWith(REQUEST_KEY) && requests.find(key.slice(REQUEST_KEY.length));
    if (request && request.direction === 'in') catchUp(request);
  });

  return {
    refresh,
    receivers: {
      SATCHEL_WITHDRAW({ link, envelope }) {
        const report = { state: 'withdrawn', unlinked: false } as const;
        for (const request of requests.byIdentifier(link.id, 'in', envelope.identifier))
          requests.apply(catchUp(request), { type: 'reported', report, now: Date.now() });
      },
    },
    handlers: {
      'requests.draft': ({ requestId }) => {
        const request = requireWaiting(requestId);
        const { terms, linkId } = request;
        if (terms.kind === 'account') throw new AppError('not-a-payment', msg('requests.error.noMoneyAsked'));
        return payments.draft({
          ...orderOf(request, terms),
          key: REQUEST_KEY + requestId,
          askedBy: links.get(linkId).name,
          memo: terms.memo,
          doubts: () => doubtsAbout(requestId),
          stillWanted: () => void requireWaiting(requestId),
        });
      },
      'requests.reject': ({ requestId }) =>
        void requests.apply(requireWaiting(requestId), { type: 'refused', refusal: 'USER_DENIED' }),
      'requests.shareAccount': async ({ requestId, accountId }) => {
        const own = await accounts.list(requireWaiting(requestId).money?.networkId ?? '');
        const request = requireWaiting(requestId);
        if (request.terms.kind !== 'account')
          throw new AppError('not-for-an-address', msg('requests.error.noAddressAsked'));
        const account = own.find(({ id, key }) =>
          accountId === undefined ? key !== null : id === accountId,
        );
        if (!account) throw new AppError('unknown-account', msg('requests.error.noSuchAccount'));
        const others = links.get(request.linkId).accountIds.filter((id) => !own.some((one) => one.id === id));
        db.transaction(() => {
          links.change(request.linkId, { accountIds: [...others, account.id] });
          requests.apply(request, { type: 'shared', address: account.address });
        });
      },
    },
  };
}
