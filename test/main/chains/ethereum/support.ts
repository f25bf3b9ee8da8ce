import { keccak256, parseEther, type Hex } from 'viem';
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts';
import { expect, onTestFinished } from 'vitest';
import { chains, type Chain } from '../../../../main/chains/ethereum/chains';
import { historyGaps } from '../../../../main/chains/ethereum/history/cursor';
import { openLedger } from '../../../../main/chains/ethereum/open-ledger';
import { createHttpClient } from '../../../../main/support/network/http-client';
import type { HistoryEntry } from '../../../../main/ledgers/ledger';
import type { Habits } from '../../../support/node-habits';
import { startPublicNode } from '../../../support/public-node';
import { someAddress, useMainnet } from '../../payments/payer';

const mainnet = chains.find(({ id }) => id === 'ethereum')!;

/** The Ethereum ledger by itself, on an anvil that keeps old state, so that only a test's node prunes it. */
export function usePublicNodes() {
  const world = useMainnet({ keptStates: 2000 });
  const { chain } = world;

  async function open(habits: Habits | Habits[] = {}, changes: Partial<Chain> = {}) {
    const nodes = await Promise.all([habits].flat().map((one) => startPublicNode(chain.url, one)));
    const endpoints = nodes.map(({ url }) => url);
    const ledger = openLedger({
      http: createHttpClient(),
      chain: { ...mainnet, ...changes },
      endpoints,
      practiceDir: '',
      vault: {} as never,
    });
    onTestFinished(() => ledger.close!());
    return { ledger, wallet: ledger.wallet!, node: nodes[0], nodes };
  }

  /** An account whose key the test holds, with a history that outlives any one ledger. */
  function newOwner() {
    const signer = privateKeyToAccount(generatePrivateKey());
    const { address } = signer;
    const account = { id: address, networkId: 'ethereum', label: '', address, key: null };
    const rows = new Map<string, HistoryEntry>();
    const owner = {
      address,
      account,
      cursor: undefined as string | undefined,
      rows: () => [...rows.values()].sort((a, b) => Number(a.amount - b.amount)),
      amounts: () => owner.rows().map(({ amount }) => amount),
      gaps: () => historyGaps(owner.cursor!),
      fund: () => world.fromOutside({ to: address, value: parseEther('1') }),
      sync: ({ wallet }) =>
        wallet.syncHistory({
          account,
          assets: [mainnet.coin, ...mainnet.tokens],
          cursor: owner.cursor,
          signal: new AbortController().signal,
          record(entries, cursor) {
            for (const entry of entries) rows.set(entry.transactionId + entry.part, entry);
            owner.cursor = cursor;
          },
        }),
      async sign(nonce: number, fields = {}) {
        const fees = { maxFeePerGas: 10n ** 10n, maxPriorityFeePerGas: 1n, gas: 100_000n };
        const payload = await signer.signTransaction({
          chainId: 1,
          nonce,
          to: someAddress(),
          value: 1n,
          ...fees,
          ...fields,
        });
        return { payload, transactionId: keccak256(payload) };
      },
      async send(nonce: number, fields = {}) {
        const signed = await owner.sign(nonce, fields);
        const hash = await chain.sendRawTransaction({ serializedTransaction: signed.payload });
        if (await chain.getAutomine())
          await expect.poll(() => chain.getTransactionReceipt({ hash })).toBeDefined();
        return signed;
      },
    };
    return owner;
  }

  return {
    ...world,
    open,
    newOwner,
    pass: (blocks: number) => chain.mine({ blocks, interval: 12 }),
    height: async () => Number(await chain.getBlockNumber()),
    async blockOf(hash: Hex) {
      const { blockNumber } = await chain.getTransactionReceipt({ hash });
      return {
        height: Number(blockNumber),
        time: Number((await chain.getBlock({ blockNumber })).timestamp) * 1000,
      };
    },
  };
}
