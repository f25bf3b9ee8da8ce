import { randomUUID } from 'node:crypto';
import type { Handlers } from '../../../shared/contract/define';
import type { requestsCalls, RequestView } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { linksErrors } from '../../../shared/text/errors/links';
import { linksText } from '../../../shared/text/links';
import { COIN } from '../../ledgers/ledger';
import type { WireAsset } from '../../payments/payments';
import { DAY, SECOND } from '../durations';
import type { Link } from '../link-store';
import type { LinkMessage } from '../wire/messages';
import type { Desk } from './desk';
import { MAX_AN_HOUR_PER_LINK, MAX_WAITING_PER_LINK, type Request } from './request-store';

export const REQUEST_TYPES = {
  payment: 'PAYMENT_REQUEST',
  call: 'CALL_REQUEST',
  account: 'ACCOUNT_REQUEST',
} as const;
/** Asking must work offline, so the node gets only a moment to say where the chain stands. */
const HEIGHT_PATIENCE = 5 * SECOND;

type Asking = Pick<
  Handlers<typeof requestsCalls>,
  'requests.assets' | 'requests.askPayment' | 'requests.askCall' | 'requests.askAccount' | 'requests.withdraw'
>;
type Terms = Pick<Request, 'kind'> & Partial<Request> & { lifetime: number };

/** The original wallets spend mainnet ETH whatever a request names. */
const suits = (link: Link, { network, asset }: WireAsset): boolean =>
  link.satchel || (network === 'mainnet' && asset.id === COIN);

function termsOf(given: Omit<Parameters<Asking['requests.askCall']>[0], 'to' | 'data'>): Omit<Terms, 'kind'> {
  const { amount, memo, gasLimit: feeLimit, gasPrice: feePrice, expiresInSeconds } = given;
  return { amount, memo: memo || undefined, feeLimit, feePrice, lifetime: expiresInSeconds * SECOND };
}

function messageFor(request: Request, { scope, network }: WireAsset, { satchel }: Link): LinkMessage {
  const { kind, address = '', amount = '0', memo, work, data = '', feeLimit, feePrice, createdAt } = request;
  if (kind === 'account')
    return { type: 'ACCOUNT_REQUEST', message: { scope, network: satchel ? network : undefined } };
  const askedAt = satchel ? new Date(createdAt).toISOString() : undefined;
  const order = {
    scope,
    network,
    address,
    amount,
    memo,
    transaction_size: feeLimit,
    transaction_fee: feePrice,
    asked_at: askedAt,
  };
  return kind === 'call'
    ? { type: 'CALL_REQUEST', message: { ...order, abi: data } }
    : { type: 'PAYMENT_REQUEST', message: { ...order, work: satchel ? work : undefined } };
}

export function createAsking(desk: Desk, watch: () => void): Asking {
  const { db, links, ledgers, payments, outbox, requests } = desk;

  function assetFor(given: { linkId: string; networkId: string; assetId: string }): WireAsset {
    const link = links.getLinked(given.linkId);
    const { id, name, on } = ledgers.view(given.networkId);
    const wanted = payments
      .wireAssets()
      .find(({ networkId, asset }) => networkId === id && asset.id === given.assetId);
    if (!wanted) throw new AppError('unknown-asset', linksErrors.noSuchAsset(name));
    if (!suits(link, wanted)) throw new AppError('mainnet-eth-only', linksErrors.wouldPayRealEther);
    if (!on) throw new AppError('network-off', linksErrors.networkNeededToCheck(name));
    return wanted;
  }

  function heightSoon(networkId: string): Promise<number | undefined> {
    return new Promise((resolve, reject) => {
      setTimeout(() => resolve(undefined), HEIGHT_PATIENCE).unref();
      payments.height(networkId).then(resolve, reject);
    });
  }

  async function ask(linkId: string, wanted: WireAsset, { lifetime, ...terms }: Terms): Promise<RequestView> {
    const { scope, networkId, asset } = wanted;
    const keyring = await desk.loadKeyring();
    const askedAtHeight = terms.kind === 'account' ? undefined : await heightSoon(networkId);
    const link = links.getLinked(linkId);
    if (requests.isFull(linkId, 'out'))
      throw new AppError(
        'too-many-requests',
        linksErrors.tooManyRequests(MAX_AN_HOUR_PER_LINK, MAX_WAITING_PER_LINK),
      );
    const [identifier, createdAt] = [randomUUID(), Date.now()];
    const expiresAt = createdAt + lifetime;
    const request: Request = {
      ...{ id: randomUUID(), linkId, direction: 'out', state: 'waiting', identifier, createdAt, expiresAt },
      ...{ scope, networkId, asset, askedAtHeight, ...terms },
    };
    const push = terms.kind === 'account' ? undefined : { message: linksText.push[terms.kind] };
    db.transaction(() => {
      desk.file(request);
      outbox.post(keyring, link, messageFor(request, wanted, link), { identifier, expiresAt, push });
    });
    watch();
    return desk.view(request);
  }

  return {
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
      if (!account) throw new AppError('unknown-account', linksErrors.noAccountChosen);
      const { address } = account;
      await payments.checkRequest({ networkId, assetId, to: address, amount: BigInt(amount) });
      return ask(which.linkId, wanted, { kind: 'payment', address, work, ...termsOf(which) });
    },

    'requests.askCall': async ({ to, data: typed, ...which }) => {
      const { networkId, amount } = which;
      const wanted = assetFor(which);
      if (which.assetId !== COIN) throw new AppError('bad-call', linksErrors.callWithToken);
      const [address, data] = [to.trim(), typed.trim()];
      const content = { kind: 'call', data } as const;
      await payments.checkRequest({
        networkId,
        to: address,
        amount: BigInt(amount),
        content,
      });
      return ask(which.linkId, wanted, { kind: 'call', address, data, ...termsOf(which) });
    },

    'requests.askAccount': (which) =>
      ask(which.linkId, assetFor(which), { kind: 'account', lifetime: 7 * DAY }),

    'requests.withdraw': async ({ requestId }) => {
      const keyring = await desk.loadKeyring();
      const { linkId, direction, state, kind, identifier } = requests.get(requestId);
      if (direction !== 'out' || state !== 'waiting')
        throw new AppError('too-late', linksErrors.cannotWithdraw);
      const link = links.getLinked(linkId);
      db.transaction(() => {
        requests.change(requestId, { state: 'withdrawn' });
        outbox.drop(linkId, { type: REQUEST_TYPES[kind], identifier });
        // Even if it seems not to have left: only the receipt for it may have been lost.
        if (link.satchel)
          outbox.post(keyring, link, { type: 'SATCHEL_WITHDRAW', message: {} }, { identifier, owed: true });
      });
    },
  };
}
