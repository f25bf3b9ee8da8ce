import { formatAmount } from '../../../../shared/amounts';
import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';
import type { Order, Spender } from '../../../ledgers/ledger';
import { singleKeyDefinition } from '../codec/address';
import { composeUnit, feeOf, MAX_INPUTS, type UnitPlan } from '../codec/compose';
import { total, type Coin, type AssetOutput } from '../codec/payments';
import { stampPost } from '../codec/stamp';
import { BYTES, type Unit } from '../codec/unit';
import type { LightClient } from '../light-client';
import { GBYTE, type ObyteNetwork } from '../networks';
import { readPoll } from '../posts/look-up';
import { toAsset } from './account-keys';
import { assetNamer } from './assets';
import { coinsFor, missingAtHub } from './coins';
import type { HistorySync } from './history-sync';
import type { Intent } from './intent';
import type { Unsigned } from './payloads';
import type { UnitStore } from './unit-store';

const MAX_ROUNDS = 8;
/** As many replies as the official wallets allow an autonomous agent; the quoted fee covers them. */
const MAX_AGENT_RESPONSES = 10;

export function intentOf({ to, assetId, amount, content }: Order): Intent {
  const paid = to !== undefined && amount > 0n ? [{ address: to, asset: toAsset(assetId), amount }] : [];
  if (content?.kind === 'stamp') return { transfers: paid, posts: [stampPost(content.hash)] };
  const own = content?.kind === 'own' ? (content.value as Intent) : { transfers: [], posts: [] };
  return { ...own, transfers: [...paid, ...own.transfers] };
}

interface PrepareOptions {
  /** A unit that the hub does not show, and that must not go through as well as the new one. */
  replaces?: Unit;
  /** The one transfer takes all of its asset. */
  sweep?: boolean;
}

const ofAsset = <Item extends AssetOutput>(items: Item[], asset: string): Item[] =>
  items.filter((item) => item.asset === asset);

/** Always the largest first: a payment that is made twice by mistake then competes with itself for a coin. */
function pick(available: Coin[], chosen: Coin[], asset: string, amount: bigint): Coin[] | undefined {
  const picked = [...chosen];
  let missing = amount - total(ofAsset(chosen, asset));
  for (const coin of ofAsset(available, asset)) {
    if (missing <= 0n) break;
    if (chosen.includes(coin)) continue;
    picked.push(coin);
    missing -= coin.amount;
  }
  return missing > 0n ? undefined : picked;
}

/** Without `needed`, the fee is what is missing. */
function shortfall(held: string, needed: string | undefined, hasMoreElsewhere: boolean): Message {
  if (hasMoreElsewhere)
    return needed
      ? msg('obyte.error.notEnoughAtAddress', { held, needed })
      : msg('obyte.error.noFeeAtAddress', { held });
  return needed
    ? msg('obyte.error.notEnough', { spendable: held, needed })
    : msg('obyte.error.notEnoughForFee', { spendable: held });
}

export type Prepare = (intent: Intent, spender: Spender, options?: PrepareOptions) => Promise<string>;

export function createPrepare(network: ObyteNetwork, client: LightClient, historySync: HistorySync): Prepare {
  async function notEnough(
    asset: string,
    store: UnitStore,
    available: Coin[],
    needed?: bigint,
  ): Promise<AppError> {
    const named = asset === BYTES ? GBYTE : (await assetNamer(client, [asset]))(asset);
    const have = total(ofAsset(available, asset));
    const held = formatAmount(have, named);
    const hasMoreElsewhere = total(ofAsset(store.spendable(), asset)) > have;
    return new AppError(
      'not-enough',
      shortfall(held, needed === undefined ? undefined : formatAmount(needed, named), hasMoreElsewhere),
    );
  }

  async function checkVotes({ posts }: Intent): Promise<void> {
    for (const post of posts) {
      if (post.app !== 'vote') continue;
      const { choices, final } = await readPoll(client, post.payload.unit);
      if (!choices.includes(post.payload.choice))
        throw new AppError('bad-post', msg('obyte.error.noSuchChoice'));
      if (!final) throw new AppError('poll-not-final', msg('obyte.error.pollNotFinal'));
    }
  }

  async function planFor(
    { posts, transfers }: Intent,
    coins: Coin[],
    { account }: Spender,
    store: UnitStore,
  ): Promise<UnitPlan> {
    const signers = store.addresses().filter(({ address }) => coins.some((coin) => coin.address === address));
    const { threshold_size: thresholdSize } = await client.systemVars();
    const quote = await client.request('light/get_parents_and_last_ball_and_witness_list_unit', {
      from_addresses: signers.map(({ address }) => address).sort(),
      output_addresses: [...new Set([...transfers.map(({ address }) => address), account.address])],
      max_aa_responses: MAX_AGENT_RESPONSES,
    });
    // An address's first unit may have become stable since the last look, and must then not be defined again.
    if (signers.some(({ address }) => store.firstAuthored(address)?.state === 'pending'))
      await historySync.sync(account, { force: true });
    const authors = signers.map(({ address, pubkey }) => {
      const isDefined = (store.firstAuthored(address)?.index ?? Infinity) <= quote.last_stable_mc_ball_mci;
      return isDefined || !pubkey ? { address } : { address, definition: singleKeyDefinition(pubkey) };
    });
    const { version, alt } = network;
    return {
      version,
      alt,
      quote,
      thresholdSize,
      authors,
      posts,
      transfers,
      coins,
      changeAddress: account.address,
    };
  }

  async function build(
    intent: Intent,
    spender: Spender,
    store: UnitStore,
    available: Coin[],
    rivals: Coin[],
    sweep: boolean,
  ): Promise<Unit> {
    let coins: Coin[] = rivals;
    for (const asset of new Set(intent.transfers.map((transfer) => transfer.asset))) {
      const amount = total(ofAsset(intent.transfers, asset));
      const picked = pick(available, coins, asset, amount);
      if (!picked) throw await notEnough(asset, store, available, amount);
      coins = picked;
    }
    const [swept] = sweep ? ofAsset(intent.transfers, BYTES) : [];
    let needed = total(ofAsset(intent.transfers, BYTES)) || 1n;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const picked = pick(available, coins, BYTES, needed);
      if (!picked) throw await notEnough(BYTES, store, available, round > 0 ? needed : undefined);
      coins = picked;
      const plan = await planFor(intent, coins, spender, store);
      if (swept) {
        const amount = swept.amount - feeOf(plan, { withChange: false });
        if (amount <= 0n) throw await notEnough(BYTES, store, available);
        plan.transfers = [{ ...swept, amount }];
      }
      const composed = composeUnit(plan);
      if ('unit' in composed) return composed.unit;
      needed = total(ofAsset(coins, BYTES)) + composed.short;
    }
    throw new AppError('too-many-coins', msg('obyte.error.coinsTooSmall'));
  }

  return async (given, spender, { replaces, sweep = false } = {}) => {
    const { account, pending } = spender;
    await checkVotes(given);
    const store = await historySync.sync(account, { force: sweep || replaces !== undefined });
    const ownUnitCount = store.ownUnitCount();
    const spendable = store.spendable();
    const waiting = missingAtHub(pending, spendable);
    if (waiting.some(({ refused }) => !refused))
      throw new AppError('payment-in-flight', msg('obyte.error.lastPaymentUnsent'));

    // What is posted is credited to its author, so it always comes from the account's one public address.
    const from = given.from ?? (given.posts.length > 0 || given.singleAddress ? account.address : undefined);
    if (from && !store.addresses().some(({ address }) => address === from))
      throw new AppError('wrong-account', msg('obyte.error.foreignPayer', { address: from }));
    const available = spendable.filter(({ address }) => address === (from ?? address));

    // A hub that refused a unit could still publish it later, so the next one spends a coin of it.
    const rivalIn = (coins: Coin[] = []): Coin | undefined =>
      ofAsset(available, BYTES).find((coin) => coins.includes(coin));
    const rivals = waiting.map(({ coins }) => rivalIn(coins));
    if (replaces) {
      const shared = rivalIn(coinsFor(replaces, spendable));
      if (!shared) throw new AppError('too-late', msg('obyte.error.tooLateToChange'));
      rivals.push(shared);
    }

    const allOf = (transfer: AssetOutput): AssetOutput => ({
      ...transfer,
      amount: total(ofAsset(available, transfer.asset).slice(0, MAX_INPUTS)) || 1n,
    });
    const intent = sweep ? { ...given, transfers: given.transfers.map(allOf) } : given;
    const unit = await build(
      intent,
      spender,
      store,
      available,
      [...new Set(rivals.filter((coin) => coin !== undefined))],
      sweep,
    );
    return JSON.stringify({
      unit,
      ownUnitCount,
      privateFields: given.privateFields ?? [],
    } satisfies Unsigned);
  };
}
