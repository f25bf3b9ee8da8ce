import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { fromText } from '../../main/chains/nxt/codec/bytes';
import { minimumFee } from '../../main/chains/nxt/codec/fees';
import type { KeyPair } from '../../main/chains/nxt/codec/keys';
import type { Transaction } from '../../main/chains/nxt/codec/transaction';
import { signTransaction, transactionIdOf } from '../../main/chains/nxt/codec/transaction-bytes';
import { nxtNetwork, toChainTime } from '../../main/chains/nxt/networks';
import { addGenesis, bank, forge } from '../../main/chains/nxt/practice/forge';
import { startPracticeNode } from '../../main/chains/nxt/practice/node';
import { admit } from '../../main/chains/nxt/practice/pool';
import { MIGRATIONS, ChainStore } from '../../main/chains/nxt/practice/store';
import { openDatabase } from '../../main/storage/database';
import { createScheduler } from '../../main/support/scheduler';
import { startCore, tempDir, type TestCore } from './core';
import { giveWallet } from './wallet';

export const COINS = 10n ** 8n;
export const plainText = (words: string) => ({ bytes: fromText(words), isText: true });

/** Writes to a chain directly. */
export function chainWriter(store: ChainStore) {
  const { network, now } = store;
  let made = 0;

  /** Puts a transaction in the pool, from the bank unless `keys` are given. */
  function submit(parts: Partial<Transaction>, keys: KeyPair = bank) {
    const free: Transaction = {
      body: { kind: parts.amount ? 'payment' : 'message' },
      timestamp: now(),
      deadline: 100 + (made++ % 30_000),
      senderPublicKey: keys.publicKey,
      recipient: 0n,
      amount: 0n,
      fee: 0n,
      ecBlockHeight: 0,
      ecBlockId: BigInt(store.blockAt(0)!.id),
      ...parts,
    };
    const signed = signTransaction({ ...free, fee: minimumFee(free, network) }, keys, network);
    admit(store, signed);
    return transactionIdOf(signed, network);
  }

  const settle = () =>
    store.db.transaction(() => Array.from({ length: network.settledDepth }, () => forge(store)));
  return { submit, settle };
}

/** Our node as a remote one of any network, with a chain that the test can write to and a clock that it can move. */
export async function startNxtNode(networkId = 'nxt-testnet') {
  const network = nxtNetwork(networkId);
  const clock = { ahead: 0 };
  const now = () => toChainTime(Date.now(), network) + clock.ahead;
  const store = new ChainStore(openDatabase(join(tempDir(), 'chain'), MIGRATIONS), network, now);
  addGenesis(store);
  const node = await startPracticeNode(store, createScheduler(console.error), console.error);
  onTestFinished(node.close);
  return { url: node.url, network, store, clock, ...chainWriter(store) };
}

type Tamper = (reply, params: URLSearchParams, response: ServerResponse) => unknown;

/** Stands before a node and notes what is asked. `tamper` may change a reply in place, or end the response itself. */
export async function startProxy(target: string, tamper: Tamper = () => undefined) {
  const proxy = { url: '', tamper, asked: [] as URLSearchParams[] };
  const server = createServer(async (request, response) => {
    const params = new URLSearchParams(
      request.method === 'GET' ? request.url!.split('?')[1] : await text(request),
    );
    proxy.asked.push(params);
    const reply = await fetch(target, { method: 'POST', body: params }).then(
      (answer) => (answer.headers.has('content-disposition') ? {} : answer.json()),
      () => undefined,
    );
    if (!reply) return response.destroy();
    await proxy.tamper(reply, params, response);
    if (!response.headersSent && !response.destroyed) response.end(JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  proxy.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/nxt`;
  return proxy;
}

export async function useNodes(core: Pick<TestCore, 'call'>, networkId: string, endpoints: string[]) {
  await core.call('networks.setEndpoints', { networkId, endpoints });
  await core.call('networks.turn', { networkId, on: true });
}

/** A core with a wallet, and what a person does with it on one network of the family. */
export async function startNxtUser(networkId: string, options: Parameters<typeof startCore>[0] = {}) {
  const core = await startCore(options);
  const { call } = core;
  const { words } = await giveWallet(core);
  const [{ id: accountId, address }] = await call('wallet.accounts', { networkId });

  async function confirm(draftId: string) {
    const { id: paymentId, transactionId } = await call('payments.confirm', { draftId });
    await expect.poll(async () => (await call('payments.get', { paymentId })).state).toBe('settled');
    return transactionId;
  }

  async function conversationWith(other: string) {
    const outcome = await call('inbox.act', {
      on: { sourceId: 'nxt' },
      actionId: `start:${networkId}`,
      values: { address: other },
    });
    return outcome.conversationId as string;
  }

  return {
    ...core,
    words,
    accountId,
    address,
    confirm,
    conversationWith,
    refresh: async () => BigInt((await call('wallet.refresh', { networkId }))[0].balances[0].amount!),
    history: async () => (await call('wallet.history', { accountId, limit: 1000 })).items,
    messagesWith: async (other: string) =>
      (await call('inbox.messages', { conversationId: await conversationWith(other) })).messages,
    async draftMessage(
      other: string,
      words: string,
      more: { options?: Record<string, string>; path?: string } = {},
    ) {
      const { draftId } = await call('inbox.send', {
        conversationId: await conversationWith(other),
        text: words,
        ...more,
      });
      return call('payments.getDraft', { draftId });
    },
  };
}
