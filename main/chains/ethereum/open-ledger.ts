import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import type { HttpClient } from '../../support/network/http-client';
import type { Vault } from '../../vault/vault';
import type { Ledger } from '../../ledgers/ledger';
import type { Chain } from './chains';
import { describe } from './payments/describe';
import { createExplorer } from './explorer/explorer';
import { syncHistory } from './history/sync';
import { findUsedAccounts, signTransaction } from './keys';
import { lookUp } from './payments/look-up';
import { createNode } from './rpc/node';
import { broadcast, check } from './payments/outcomes';
import { withPollInterval } from './rpc/poll-interval';
import { fundFromFaucet, sharePracticeChain } from './practice';
import { nextNonce, prepare, prepareReplacement, spendable } from './payments/prepare';
import { createRpc } from './rpc/rpc';
import { signedElsewhere } from './payments/signed-elsewhere';
import { describeToken } from './tokens';
import { readFields } from './codec/transaction';

interface LedgerOptions {
  http: HttpClient;
  chain: Chain;
  endpoints: string[];
  practiceDir: string;
  vault: Pick<Vault, 'keyAt'>;
}

export function openLedger({ http, chain, endpoints, practiceDir, vault }: LedgerOptions): Ledger {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const practice =
    chain.kind === 'practice' ? sharePracticeChain(http, chain, join(practiceDir, chain.id)) : undefined;
  const urls = async (): Promise<string[]> => (practice ? [await practice.url()] : endpoints);
  const rpc = withPollInterval(createRpc({ http, chain, urls, signal: closing.signal }));
  const node = createNode(chain, rpc);

  return {
    height: () => node.head(),
    time: async () => ({
      time: (await node.header('latest')).timestamp * 1000,
      current: chain.kind !== 'practice' && chain.depth > 1,
    }),
    explorer: createExplorer(node),
    wallet: {
      balances: (spender) => spendable(node, spender),
      prepare: (order, spender) => prepare(node, order, spender),
      describe: (unsigned, spender) => describe(node, unsigned, spender),
      isCurrent: async (unsigned, spender) => readFields(unsigned).nonce === (await nextNonce(node, spender)),
      sign: (unsigned, account) => signTransaction(vault, unsigned, account),
      broadcast: (signed) => broadcast(node, signed),
      check: (signed, account) => check(node, signed, account),
      lookUp: (transactionId, hint) => lookUp(node, transactionId, hint),
      signedElsewhere: (query) => signedElsewhere(node, query),
      syncHistory: (request) => syncHistory(node, request),
      idleMs: practice ? undefined : rpc.idleMs,
      usedAccounts: () => findUsedAccounts(node, vault),
      describeAsset: (assetId) => describeToken(node, assetId),
      prepareReplacement: (latest, how, spender) => prepareReplacement(node, latest, how, spender),
      faucet: practice && ((address) => fundFromFaucet(node, address)),
    },
    async close() {
      closing.abort();
      await practice?.close();
    },
  };
}
