import { monitorEventLoopDelay } from 'node:perf_hooks';
import { expect, test } from 'vitest';
import { requireAddress } from '../../main/chains/nxt/codec/address';
import { fromText, hash } from '../../main/chains/nxt/codec/bytes';
import { keysOf, sign, verify } from '../../main/chains/nxt/codec/keys';
import { forge } from '../../main/chains/nxt/practice/forge';
import { COINS, startNxtNode, startNxtUser, useNodes } from '../support/nxt';
import { report, timeMs } from './measure';

const networkId = 'nxt-testnet';
const SENDERS = 20;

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
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  const longMs = await timeMs(long.refresh);
  delay.disable();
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
  report('Nxt: longest pause of the core while syncing, the node’s work included', {
    value: delay.max / 1e6,
    unit: 'ms',
    atMost: 100,
  });
});
