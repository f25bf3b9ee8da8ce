import { mapPaced } from '../../../support/pace';
import { incorrect, MAX_PAGE, type Params } from '../api/params';
import { fromHex } from '../codec/bytes';
import type { Json } from '../codec/fields';
import { accountIdOf } from '../codec/keys';
import { accountFields } from '../codec/transaction-json';
import { MAX_LIFETIME } from './forge';
import { transactionsJson, unknown, type Routes } from './route';
import type { ChainStore, StoredBlock } from './store';

const EC_DISTANCE = 720;
/** With one forger there is no contest, so the target never moves. */
const BASE_TARGET = 153_722_867n;

const difficultyAt = (height: number): string => String((BigInt(height) * 2n ** 64n) / BASE_TARGET);

async function blockJson(
  store: ChainStore,
  { height, id, header }: StoredBlock,
  params: Params,
): Promise<Json> {
  const rows = store.rows('WHERE height = ? ORDER BY position', [height]);
  const next = store.blockAt(height + 1);
  return {
    ...header,
    ...accountFields('generator', accountIdOf(fromHex(header.generatorPublicKey)), store.network),
    block: id,
    height,
    baseTarget: String(BASE_TARGET),
    cumulativeDifficulty: difficultyAt(height),
    ...(next && { nextBlock: next.id }),
    transactions: params.flag('includeTransactions')
      ? await transactionsJson(store, rows)
      : rows.map((row) => row.id),
    ...(params.flag('includeExecutedPhased') && { executedPhasedTransactions: [] }),
  };
}

function blockAtHeight(params: Params, store: ChainStore): StoredBlock {
  const block = store.blockAt(params.integer('height'));
  if (!block) throw incorrect('height');
  return block;
}

function lastBlockBy(timestamp: number, store: ChainStore): StoredBlock {
  return store.blocks('WHERE timestamp <= ? ORDER BY timestamp DESC LIMIT 1', [timestamp])[0] ?? store.tip();
}

export function referenceBlock(store: ChainStore, timestamp: number): StoredBlock {
  return store.blockAt(Math.max(lastBlockBy(timestamp, store).height - EC_DISTANCE, 0)) ?? store.tip();
}

function findBlock(params: Params, store: ChainStore): StoredBlock | undefined {
  if (params.has('block')) return store.blocks('WHERE id = ?', [String(params.id('block'))])[0];
  if (params.has('height')) return blockAtHeight(params, store);
  return params.has('timestamp') ? lastBlockBy(params.integer('timestamp'), store) : store.tip();
}

function balanceJson(params: Params, store: ChainStore): Json {
  const id = params.account('account');
  const { balance = 0n, forged = 0n } = store.account(id) ?? {};
  return {
    balanceNQT: String(balance),
    unconfirmedBalanceNQT: String(store.spendable(id)),
    forgedBalanceNQT: String(forged),
    // Nobody but the bank forges here, so nobody has a stake.
    ...(params.flag('includeEffectiveBalance') && { effectiveBalanceNXT: 0, guaranteedBalanceNQT: '0' }),
  };
}

function publicKeyJson(params: Params, store: ChainStore): Json {
  const publicKey = store.account(params.account('account'))?.publicKey;
  return publicKey ? { publicKey } : {};
}

export const chainRoutes: Routes = {
  getTime: (_params, store) => ({ time: store.now() }),

  getBlockchainStatus(_params, store) {
    const { id, height } = store.tip();
    return {
      application: 'Satchel',
      version: '1.11.15',
      time: store.now(),
      lastBlock: id,
      numberOfBlocks: height + 1,
      cumulativeDifficulty: difficultyAt(height),
      blockchainState: 'UP_TO_DATE',
      isTestnet: true,
      isDownloading: false,
      isScanning: false,
      isLightClient: false,
      apiProxy: false,
      correctInvalidFees: false,
      includeExpiredPrunable: true,
      maxPrunableLifetime: MAX_LIFETIME,
      maxAPIRecords: MAX_PAGE,
      maxRollback: 0,
      currentMinRollbackHeight: height,
      ledgerTrimKeep: 0,
      lastBlockchainFeeder: null,
      lastBlockchainFeederHeight: 0,
      services: [],
    };
  },

  getBalance: balanceJson,
  getAccountPublicKey: publicKeyJson,

  getAccount(params, store) {
    const id = params.account('account');
    const names = accountFields('account', id, store.network);
    if (!store.account(id)) throw unknown('account', names);
    return { ...names, ...balanceJson(params, store), ...publicKeyJson(params, store) };
  },

  getBlock(params, store) {
    const block = findBlock(params, store);
    if (!block) throw unknown('block');
    return blockJson(store, block, params);
  },

  getBlockId: (params, store) => ({ block: blockAtHeight(params, store).id }),

  async getBlocks(params, store) {
    const values = [params.integerOr('timestamp', 0), ...params.page()];
    const blocks = store.blocks('WHERE timestamp >= ? ORDER BY timestamp DESC LIMIT ? OFFSET ?', values);
    return { blocks: await mapPaced(blocks, (block) => blockJson(store, block, params)) };
  },

  getECBlock(params, store) {
    const timestamp = params.integerOr('timestamp', store.now());
    const { id, height } = referenceBlock(store, timestamp);
    return { ecBlockId: id, ecBlockHeight: height, timestamp };
  },
};
