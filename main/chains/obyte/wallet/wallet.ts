import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import {
  COIN,
  type Account,
  type HistorySyncRequest,
  type LedgerWallet,
  type Outcome,
  type Signed,
  type Spender,
  type TransactionStatus,
} from '../../../ledgers/ledger';
import { pace } from '../../../support/pace';
import type { Keychain } from '../../../vault/keychain';
import type { Vault } from '../../../vault/vault';
import { signUnit } from '../codec/compose';
import { chainPath, keysUnder } from '../codec/keys';
import { inputsOf, outputsOf, payerOf, statedFee } from '../codec/payments';
import { parsePosts } from '../codec/posts';
import { Hash } from '../codec/unit';
import { isRefusal } from '../hub/refusal';
import type { LightClient } from '../light-client';
import type { ObyteNetwork } from '../networks';
import { postsIn } from '../posts/post-view';
import { openProfileStore } from '../posts/profile-store';
import { addressesUnder, readAccount, toAssetId } from './account-keys';
import { describeAsset } from './assets';
import { coinsFor, missingAtHub } from './coins';
import { describeUnsigned, historyEntries, partOf } from './describe';
import { createHistorySync } from './history-sync';
import { readSigned, readUnsigned } from './payloads';
import { createPrepare, intentOf } from './prepare';
import { signedElsewhere } from './signed-elsewhere';
import { openUnitStore } from './unit-store';

const ENTRIES_PER_BATCH = 100;

export interface WalletUses {
  network: ObyteNetwork;
  vault: Keychain & Pick<Vault, 'isOpen' | 'assertOpen' | 'seal' | 'unseal'>;
  client: LightClient;
}

export function createWallet(
  context: Pick<Context, 'db' | 'events'>,
  { network, vault, client }: WalletUses,
): LedgerWallet {
  const profiles = openProfileStore(context.db, vault, network.id);
  const historySync = createHistorySync(context, { network, vault, client, profiles });
  const prepare = createPrepare(network, client, historySync);

  async function balances({ account, pending }: Spender): Promise<Map<string, bigint>> {
    const spendable = (await historySync.sync(account)).spendable();
    // Attempts at one payment exclude each other, and only one payment is ever on its way.
    const onItsWay = missingAtHub(pending, spendable).find(({ refused }) => !refused);
    const change = onItsWay
      ? outputsOf(onItsWay.unit).filter(({ address }) => address === account.address)
      : [];
    const sums = new Map([[COIN, 0n]]);
    for (const { asset, amount } of [
      ...spendable.filter((coin) => !onItsWay?.coins.includes(coin)),
      ...change,
    ])
      sums.set(toAssetId(asset), (sums.get(toAssetId(asset)) ?? 0n) + amount);
    return sums;
  }

  function sign(unsigned: string, account: Account): Signed {
    const { unit, privateFields } = readUnsigned(unsigned);
    const { index = -1, main } = readAccount(account);
    const addresses = openUnitStore(context.db, network.id, main).addresses();
    vault.assertOpen();
    const signed = signUnit(unit, (address) => {
      const own = addresses.find((each) => each.address === address);
      if (!own || index < 0 || addressesUnder(vault, index, own.chain)(own.position).address !== address)
        throw new AppError('wrong-account', msg('obyte.error.noKey'));
      return keysUnder(vault, chainPath(index, own.chain))(own.position).secret;
    });
    profiles.saveUnposted(signed, privateFields);
    return { transactionId: signed.unit, payload: JSON.stringify(signed) };
  }

  async function check(signed: Signed, account: Account): Promise<Outcome> {
    const unit = readSigned(signed);
    const store = await historySync.sync(account);
    const state = store.stateOf(unit.unit);
    if (state === 'final') return { state: 'settled', fee: statedFee(unit) };
    const isLost = inputsOf(unit).some(
      (input) => store.isSpentForGood(input) || store.stateOf(input.unit) === 'void',
    );
    if (state === 'void' || isLost) return { state: 'replaced' };
    return { state: state === 'pending' ? 'pending' : 'unknown' };
  }

  async function lookUp(transactionId: string): Promise<TransactionStatus> {
    const found = Hash.safeParse(transactionId).success ? await client.prove(transactionId) : undefined;
    if (!found) return { state: 'unknown' };
    if (found.state !== 'final') return { state: found.state === 'void' ? 'failed' : 'pending' };
    const { unit } = found;
    return {
      state: 'settled',
      transactionId: unit.unit,
      time: (unit.timestamp ?? 0) * 1000,
      height: unit.main_chain_index ?? undefined,
      transfers: outputsOf(unit)
        .filter(({ address }) => !unit.authors.some((author) => author.address === address))
        .map(({ address, asset, amount, ...output }) => ({
          to: address,
          assetId: toAssetId(asset),
          amount,
          from: payerOf(unit),
          part: partOf(output),
        })),
    };
  }

  async function syncHistory({ account, cursor, record, forget }: HistorySyncRequest): Promise<void> {
    const store = await historySync.sync(account);
    const own = new Set(store.addresses().map(({ address }) => address));
    const [storeId, reached] = cursor?.split(' ') ?? [];
    let revision = storeId === store.id ? Number(reached) : 0;
    for (let changes; (changes = store.changesSince(revision, ENTRIES_PER_BATCH));) {
      revision = changes.revision;
      forget(changes.dropped);
      record(
        changes.units.flatMap((entry) => historyEntries(entry, own)),
        `${store.id} ${revision}`,
      );
      store.purgeDropped(revision);
      await pace();
      client.assertOpen();
    }
  }

  return {
    balances,
    dropCache: client.invalidate,
    check,
    lookUp,
    syncHistory,
    signedElsewhere: (query) => signedElsewhere(query, { historySync, client }),
    usedAccounts: historySync.usedAccounts,
    sign: (unsigned, account) => Promise.resolve(sign(unsigned, account)),
    prepare: (order, spender) => prepare(intentOf(order), spender),
    prepareSweep: (order, spender) => prepare(intentOf(order), spender, { sweep: true }),
    describeAsset: (assetId) => describeAsset(client, assetId.trim()),
    describe: async (unsigned, spender) =>
      describeUnsigned(readUnsigned(unsigned), spender, {
        store: await historySync.sync(spender.account),
        client,
      }),
    async isCurrent(unsigned, { account, pending }) {
      const { unit, ownUnitCount } = readUnsigned(unsigned);
      const store = await historySync.sync(account, { force: true });
      const spendable = store.spendable();
      const isOnItsWay = missingAtHub(pending, spendable).some(({ refused }) => !refused);
      return coinsFor(unit, spendable) !== undefined && store.ownUnitCount() === ownUnitCount && !isOnItsWay;
    },
    prepareReplacement(latest, how, spender) {
      const unit = readSigned(latest);
      const again = {
        transfers: outputsOf(unit).filter(({ address }) => address !== spender.account.address),
        posts: parsePosts(postsIn(unit)),
        // The unit does not say whether its payee goes by the payer, so a sole payer stays the only one.
        from: unit.authors.length === 1 ? unit.authors[0]?.address : undefined,
      };
      return prepare(how === 'cancel' ? { transfers: [], posts: [] } : again, spender, { replaces: unit });
    },
    async broadcast(signed) {
      try {
        await client.request('post_joint', { unit: readSigned(signed) });
        return { accepted: true };
      } catch (error) {
        if (!isRefusal(error) || /you are blocked|already handling/.test(error.said)) throw error;
        // A refusal is never final: the hub has the signed unit all the same.
        return error.said === 'known' ? { accepted: true } : { accepted: false, reason: error.reason };
      } finally {
        client.invalidate();
      }
    },
  };
}
