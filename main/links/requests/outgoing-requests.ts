import { randomUUID } from 'node:crypto';
import type { Handlers } from '../../../shared/contract/define';
import type { requestsCalls, RequestData } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import { COIN } from '../../ledgers/ledger';
import type { WireAsset } from '../../wallet/assets';
import { DAY, SECOND } from '../durations';
import { stateOf, type Link } from '../link-store';
import { sealFor, type SealedEnvelope } from '../transport/seal';
import type { Keyring } from '../wire/keyring';
import type { LinkMessage } from '../wire/messages';
import type { Desk } from './request-view';
import type { Order, Outgoing, Terms } from './state/request';
import { MAX_AN_HOUR_PER_LINK, MAX_WAITING_PER_LINK } from './request-store';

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
  review(): void;
}

type CallInput = Parameters<OutgoingRequests['handlers']['requests.askCall']>[0];

/** The original wallets spend mainnet ETH whatever a request names. */
const suits = (link: Link, { network, asset }: WireAsset): boolean =>
  link.satchel || (network === 'mainnet' && asset.id === COIN);

function orderOf({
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

export function createOutgoingRequests(desk: Desk): OutgoingRequests {
  const { db, links, ledgers, payments, outbox, requests, chores, vault } = desk;

  function assetFor(given: { linkId: string; networkId: string; assetId: string }): WireAsset {
    const link = links.getLinked(given.linkId);
    const { id, name, on } = ledgers.view(given.networkId);
    const wanted = payments
      .wireAssets()
      .find(({ networkId, asset }) => networkId === id && asset.id === given.assetId);
    if (!wanted) throw new AppError('unknown-asset', msg('links.error.noSuchAsset', { network: name }));
    if (!suits(link, wanted)) throw new AppError('mainnet-eth-only', msg('links.error.wouldPayRealEther'));
    if (!on) throw new AppError('network-off', msg('links.error.networkNeededToCheck', { network: name }));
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
    const keyring = await desk.loadKeyring();
    const height = terms.kind === 'account' ? undefined : await heightSoon(networkId);
    if (requests.isFull(linkId, 'out'))
      throw new AppError(
        'too-many-requests',
        msg('links.error.tooManyRequests', {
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
      earlier: transfer && height === undefined ? payments.alreadyReceived(networkId, transfer) : [],
      retracted: 0,
    };
    const sealed = seal(keyring, request, wanted);
    db.transaction(() => {
      desk.file(request, sealed.wire);
      outbox.add(linkId, sealed);
    });
    return desk.view(request);
  }

  const unsealed = (): Outgoing[] =>
    chores.isRunning() && vault.isOpen()
      ? requests
          .open('out')
          .filter(
            ({ id, linkId, status }) =>
              status.state === 'waiting' &&
              !requests.hasEnvelope(id) &&
              stateOf(links.get(linkId)) === 'linked',
          )
      : [];

  const review = chores.add('Sealing requests', async () => {
    if (unsealed().length === 0) return undefined;
    const keyring = await desk.loadKeyring();
    for (const request of unsealed()) {
      const { networkId, asset } = request.money ?? {};
      const wanted = payments
        .wireAssets()
        .find((one) => one.networkId === networkId && one.asset.id === asset?.id);
      if (wanted) requests.keepEnvelope(request.id, seal(keyring, request, wanted).wire);
    }
    return undefined;
  });

  const handlers: OutgoingRequests['handlers'] = {
    'requests.assets': ({ linkId }) => {
      const link = links.get(linkId);
      return payments
        .wireAssets()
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
      const account = (await payments.accounts(networkId)).find(({ id, key }) =>
        accountId === undefined ? key !== null : id === accountId,
      );
      if (!account) throw new AppError('unknown-account', msg('links.error.noAccountChosen'));
      const { address } = account;
      await payments.checkRequest({ networkId, assetId, to: address, amount: BigInt(amount) });
      return ask(
        which.linkId,
        wanted,
        { kind: 'payment', address, work, ...orderOf(which) },
        which.expiresInSeconds * SECOND,
      );
    },

    'requests.askCall': async ({ to, data: typed, ...which }) => {
      const { networkId, amount } = which;
      const wanted = assetFor(which);
      if (which.assetId !== COIN) throw new AppError('bad-call', msg('links.error.callWithToken'));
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
        { kind: 'call', address, data, ...orderOf(which) },
        which.expiresInSeconds * SECOND,
      );
    },

    'requests.askAccount': (which) => ask(which.linkId, assetFor(which), { kind: 'account' }, 7 * DAY),

    'requests.withdraw': async ({ requestId }) => {
      const keyring = await desk.loadKeyring();
      const request = desk.current(requests.get(requestId));
      if (request.direction !== 'out' || request.status.state !== 'waiting')
        throw new AppError('too-late', msg('links.error.cannotWithdraw'));
      const { linkId, identifier } = request;
      const link = links.getLinked(linkId);
      db.transaction(() => {
        requests.apply(request, { type: 'withdrawn' });
        // Even if it seems not to have left: only the receipt for it may have been lost.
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
  return { handlers, review };
}
