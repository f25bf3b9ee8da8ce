import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { requireAddress } from '../../main/chains/nxt/codec/address';
import { fromText, hash } from '../../main/chains/nxt/codec/bytes';
import { encryptMessage } from '../../main/chains/nxt/codec/encryption';
import { keysOf, sign, verify } from '../../main/chains/nxt/codec/keys';
import { prunableEncrypted } from '../../main/chains/nxt/codec/transaction';
import { bank, forge } from '../../main/chains/nxt/practice/forge';
import { openPracticeStore } from '../../main/chains/nxt/practice/node';
import { tempDir } from '../support/core';
import { chainWriter, COINS, plainText, startNxtNode, startNxtUser, useNodes } from '../support/nxt';
import { PASSWORD } from '../support/wallet';
import { report, timeMs } from './measure';

const networkId = 'nxt-testnet';
const SENDERS = 20;
const LONG_MESSAGES = 300;

async function timeAndStall(work: () => unknown) {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  // The monitor sees a task only between two of its own ticks, so the first and the last need a tick beside them.
  await sleep(5);
  const ms = await timeMs(work);
  await sleep(5);
  delay.disable();
  return { ms, stallMs: delay.max / 1e6 };
}

test('syncing a long Nxt history', async () => {
  const node = await startNxtNode();
  const senders = Array.from({ length: SENDERS }, (_, index) => keysOf(`sender ${index}`));
  for (const { accountId } of senders) node.submit({ recipient: accountId, amount: 10_000n * COINS });
  node.settle();

  async function userWith(count: number) {
    const user = await startNxtUser(networkId, { start: false });
    const recipient = requireAddress(user.address, node.network);
    const receive = (more: number) => {
      node.store.db.transaction(() => {
        for (let index = 0; index < more; index++) {
          node.submit({ recipient, amount: 1n }, senders[index % SENDERS]);
          if (index % 50 === 49) forge(node.store);
        }
      });
      node.settle();
    };
    receive(count);
    await useNodes(user, networkId, [node.url]);
    return { ...user, receive };
  }

  const [short, long] = [await userWith(1000), await userWith(10_000)];
  const shortMs = await timeMs(short.refresh);
  const { ms: longMs, stallMs } = await timeAndStall(long.refresh);
  const { rows } = await long.call('wallet.exportHistory', {
    accountId: long.accountId,
    path: `${long.downloadsDir}/all.csv`,
  });
  expect(rows).toBe(10_000);
  long.receive(10);
  const againMs = await timeMs(long.refresh);

  // The peer: the signatures alone, checked with no table and nothing else done.
  const message = hash(fromText('a transaction'));
  const strangers = Array.from({ length: 500 }, (_, index) => keysOf(`stranger ${index}`));
  const signed = strangers.map((keys) => [sign(message, keys), message, keys.publicKey] as const);
  const bareMs = 20 * (await timeMs(() => expect(signed.every((entry) => verify(...entry))).toBe(true)));

  const figure = { value: longMs, unit: 'ms' };
  report('Nxt: first sync of 10,000 transactions', {
    ...figure,
    peer: { name: 'a sync of 1,000', value: shortMs },
    atMost: 12,
  });
  report('Nxt: the same sync', {
    ...figure,
    peer: { name: 'checking 10,000 strangers’ signatures', value: bareMs },
  });
  report('Nxt: next sync, with 10 new', {
    value: againMs,
    unit: 'ms',
    peer: { name: 'the first sync', value: longMs },
    atMost: 0.02,
  });
  report('Nxt: longest stall of the core while syncing, the node’s work included', {
    value: stallMs,
    unit: 'ms',
    atMost: 100,
  });
});

test('syncing long encrypted messages', async () => {
  const practiceDir = tempDir();
  const user = await startNxtUser('practice-nxt', { start: false, practiceDir });
  // Opening a conversation would start the network, so the key comes from the passphrase.
  const { secret } = await user.call('wallet.revealSecret', {
    accountId: user.accountId,
    password: PASSWORD,
  });
  const to = keysOf(secret).publicKey;

  const dir = join(practiceDir, 'practice-nxt');
  mkdirSync(dir, { recursive: true });
  const store = openPracticeStore(dir);
  const { submit } = chainWriter(store);
  const recipient = requireAddress(user.address, store.network);
  store.db.transaction(() => {
    for (let index = 0; index < LONG_MESSAGES; index++) {
      const text = plainText(randomBytes(21_000).toString('hex'));
      const sealed = encryptMessage(text, { privateKey: bank.privateKey, to, compress: false });
      submit({ recipient, prunableEncrypted: prunableEncrypted(sealed) });
      forge(store);
    }
  });
  store.db.close();

  const { stallMs } = await timeAndStall(async () => {
    await user.refresh();
    await expect.poll(async () => (await user.call('inbox.unread')).count).toBe(LONG_MESSAGES);
  });
  report('Nxt: longest stall of the core while syncing 300 messages of 42 kB, the node’s work included', {
    value: stallMs,
    unit: 'ms',
    atMost: 100,
  });
});
