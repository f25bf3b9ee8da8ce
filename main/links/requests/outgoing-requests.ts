import { randomUUID } from 'node:crypto';
import type { Handlers } from '../../../shared/contract/define';
import type { RequestData, requestsCalls } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import type { Context } from '../../context';
import type { Ledgers } from '../../ledgers/feature';
import { COIN } from '../../ledgers/ledger';
import type { PaymentPath } from '../../payments/payments';
import type { Vault } from '../../vault/vault';
import type { Accounts } from '../../wallet/accounts';
import type { Assets, WireAsset } from '../../wallet/assets';
import type { WalletHistory } from '../../wallet/history/history';
import { DAY, SECOND } from '../durations';
import type { Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Outbox } from '../transport/outbox';
import { sealFor, type SealedEnvelope } from '../transport/seal';
import type { Keyring } from '../wire/keyring';
import type { LinkMessage } from '../wire/messages';
import type { AddRequest } from './add-request';
import { upToDate } from './request-payments';
import { MAX_AN_HOUR_PER_LINK, MAX_WAITING_PER_LINK, type RequestStore } from './request-store';
import type { ViewRequest } from './request-view';
import type { Order, Outgoing, Terms } from './state/request';

/** Asking must work offline, so the node gets only a moment to say where the chain stands. */
const HEIGHT_TIMEOUT = 5 * SECOND;

/** Makes this wallet's own requests, and withdraws them. */
export interface OutgoingRequests {
  handlers: Pick<
    Handlers<typeof requestsCalls>,
    | 'requests.assets'
    | 'requests.askPayment'
    | 'requests.askCall'
    | 'requests.askAccount'
    | 'requests.withdraw'
  >;
  /** Seals the waiting requests that were stored without their envelope, so that they can be sent again. */
  refresh(): void;
}

type CallInput = Parameters<OutgoingRequests['handlers']['requests.askCall']>[0];

/** The original wallets spend mainnet ETH whatever a request names. */
const suits = (link: Link, { network, asset }: WireAsset): boolean =>
  link.satchel || (network === 'mainnet' && asset.id === COIN);

function termsOf({
  amount,
  memo,
  gasLimit,
  gasPrice,
}: Omit<CallInput, 'to' | 'data'>): Omit<Order, 'kind' | 'address'> {
  return { amount, memo: memo || undefined, feeLimit: gasLimit, feePrice: gasPrice };
}

function messageFor(
  { terms, asked }: Outgoing,
  { scope, network }: WireAsset,
  { satchel }: Link,
): LinkMessage {
  const askedAt = satchel && asked.at !== undefined ? new Date(asked.at).toISOString() : undefined;
  if (terms.kind === 'account')
    return {
      type: 'ACCOUNT_REQUEST',
      message: { scope, network: satchel ? network : undefined, asked_at: askedAt },
    };
  const { address, amount = '0', memo, feeLimit, feePrice } = terms;
  const order = {
    scope,
    network,
    address,
    amount,
    memo,
    transaction_size: feeLimit,
    transaction_fee: feePrice,
    asked_at: askedAt,
    asked_at_height: satchel && (asked.height ?? 0) < 2 ** 32 ? asked.height : undefined,
  };
  return terms.kind === 'call'
    ? { type: 'CALL_REQUEST', message: { ...order, abi: terms.data } }
    : { type: 'PAYMENT_REQUEST', message: { ...order, work: satchel ? terms.work : undefined } };
}

interface Uses {
  links: Pick<LinkStore, 'get' | 'getLinked'>;
  requests: RequestStore;
  ledgers: Pick<Ledgers, 'view'>;
  payments: Pick<PaymentPath, 'byKey' | 'checkRequest' | 'height'>;
  accounts: Pick<Accounts, 'list'>;
  assets: Pick<Assets, 'onWire'>;
  history: Pick<WalletHistory, 'received'>;
  vault: Pick<Vault, 'isOpen'>;
  outbox: Pick<Outbox, 'add' | 'post'>;
  view: ViewRequest;
  addRequest: AddRequest;
  loadKeyring: () => Promise<Keyring>;
  isRunning: () => boolean;
}

export function createOutgoingRequests(
  { db, scheduler }: Pick<Context, 'db' | 'scheduler'>,
  uses: Uses,
): OutgoingRequests {
  const { links, requests, ledgers, payments, accounts, assets } = uses;
  const { history, vault, outbox, view, addRequest, loadKeyring, isRunning } = uses;

  function assetFor(given: { linkId: string; networkId: string; assetId: string }): WireAsset {
    const link = links.getLinked(given.linkId);
    const { id, name, on } = ledgers.view(given.networkId);
    const wanted = assets
      .onWire()
      .find(({ networkId, asset }) => networkId === id && asset.id === given.assetId);
    if (!wanted) throw new AppError('unknown-asset', msg('requests.error.noSuchAsset', { network: name }));
    if (!suits(link, wanted)) throw new AppError('mainnet-eth-only', msg('requests.error.wouldPayRealEther'));
    if (!on) throw new AppError('network-off', msg('requests.error.networkNeededToCheck', { network: name }));
    return wanted;
  }

  function heightSoon(networkId: string): Promise<number | undefined> {
    return new Promise((resolve, reject) => {
      setTimeout(() => resolve(undefined), HEIGHT_TIMEOUT).unref();
      payments.height(networkId).then(resolve, reject);
    });
  }

  function seal(keyring: Keyring, request: Outgoing, wanted: WireAsset): SealedEnvelope {
    const { linkId, identifier, expiresAt, terms } = request;
    const link = links.getLinked(linkId);
    const push = terms.kind === 'account' ? undefined : { message: t(`links.push.${terms.kind}`) };
    return sealFor(keyring, link, messageFor(request, wanted, link), { identifier, expiresAt, push });
  }

  async function ask(
    linkId: string,
    wanted: WireAsset,
    terms: Terms,
    lifetime: number,
  ): Promise<RequestData> {
    const { scope, networkId, asset } = wanted;
    const keyring = await loadKeyring();
    const height = terms.kind === 'account' ? undefined : await heightSoon(networkId);
    if (requests.isFull(linkId, 'out'))
      throw new AppError(
        'too-many-requests',
        msg('requests.error.tooManyRequests', {
          maxAnHour: MAX_AN_HOUR_PER_LINK,
          maxWaiting: MAX_WAITING_PER_LINK,
        }),
      );
    const now = Date.now();
    const transfer = terms.kind === 'payment' && {
      to: terms.address,
      assetId: asset.id,
      amount: BigInt(terms.amount ?? 0),
    };
    const request: Outgoing = {
      id: randomUUID(),
      linkId,
      direction: 'out',
      identifier: randomUUID(),
      scope,
      money: { networkId, asset },
      terms,
      asked: { at: now, height },
      createdAt: now,
      expiresAt: now + lifetime,
      lifetime,
      restored: false,
      status: { state: 'waiting' },
      delivered: false,
      earlier: transfer && height === undefined ? history.received(networkId, transfer) : [],
      retracted: 0,
    };
    const sealed = seal(keyring, request, wanted);
    db.transaction(() => {
      addRequest(request, sealed.wire);
      outbox.add(linkId, sealed);
    });
    return view(request);
  }

  const unsealed = (): Outgoing[] =>
    isRunning() && vault.isOpen()
      ? requests
          .open('out')
          .filter(
            ({ id, linkId, status }) =>
              status.state === 'waiting' && !requests.hasEnvelope(id) && links.get(linkId).state === 'linked',
          )
      : [];

  const { wake: refresh } = scheduler.add('Sealing requests', async () => {
    if (unsealed().length === 0) return;
    const keyring = await loadKeyring();
    for (const request of unsealed()) {
      const { networkId, asset } = request.money ?? {};
      const wanted = assets.onWire().find((one) => one.networkId === networkId && one.asset.id === asset?.id);
      if (wanted) requests.keepEnvelope(request.id, seal(keyring, request, wanted).wire);
    }
  });

  const handlers: OutgoingRequests['handlers'] = {
    'requests.assets': ({ linkId }) => {
      const link = links.get(linkId);
      return assets
        .onWire()
        .filter((wire) => suits(link, wire))
        .map(({ networkId, asset }) => ({ network: ledgers.view(networkId), asset }))
        .filter(({ network }) => network.on)
        .map((one) => ({
          ...one,
          calls: one.asset.id === COIN && one.network.capabilities.includes('calls'),
        }));
    },

    'requests.askPayment': async ({ accountId, work, ...which }) => {
      const wanted = assetFor(which);
      const { networkId, assetId, amount } = which;
      const account = (await accounts.list(networkId)).find(({ id, key }) =>
        accountId === undefined ? key !== null : id === accountId,
      );
      if (!account) throw new AppError('unknown-account', msg('requests.error.noAccountChosen'));
      const { address } = account;
      await payments.checkRequest({ networkId, assetId, to: address, amount: BigInt(amount) });
      return ask(
        which.linkId,
        wanted,
        { kind: 'payment', address, work, ...termsOf(which) },
        which.expiresInSeconds * SECOND,
      );
    },

    'requests.askCall': async ({ to, data: typed, ...which }) => {
      const { networkId, amount } = which;
      const wanted = assetFor(which);
      if (which.assetId !== COIN) throw new AppError('bad-call', msg('requests.error.callWithToken'));
      const [address, data] = [to.trim(), typed.trim()];
      const content = { kind: 'call', data } as const;
      await payments.checkRequest({
        networkId,
        to: address,
        amount: BigInt(amount),
        content,
      });
      return ask(
        which.linkId,
        wanted,
        { kind: 'call', address, data, ...termsOf(which) },
        which.expiresInSeconds * SECOND,
      );
    },

    'requests.askAccount': (which) => ask(which.linkId, assetFor(which), { kind: 'account' }, 7 * DAY),

    'requests.withdraw': async ({ requestId }) => {
      const keyring = await loadKeyring();
      const request = upToDate(requests.get(requestId), payments);
      if (request.direction !== 'out' || request.status.state !== 'waiting')
        throw new AppError('too-late', msg('requests.error.cannotWithdraw'));
      const { linkId, identifier } = request;
      const link = links.getLinked(linkId);
      db.transaction(() => {
        requests.apply(request, { type: 'withdrawn' });
        // The withdrawal is sent even if the request seems not to have left, since only its receipt may be lost.
        if (link.satchel)
          outbox.post(
            keyring,
            link,
            { type: 'SATCHEL_WITHDRAW', message: { satchel_compare: true } },
            { identifier, owed: true },
          );
      });
    },
  };
  return { handlers, refresh };
}
