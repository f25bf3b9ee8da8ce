import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stampMessage } from '../../../main/chains/nxt/stamps';
import type { SendContent } from '../../../shared/contract/transfers';
import { startCore, tempDir } from '../../support/core';
import { startNxtNode, startNxtUser, startProxy, useNodes } from '../../support/nxt';
import { OBYTE, profileOn, testHub } from '../../support/obyte/profiles';
import { meet, waitForOffer, waitForTransfer } from '../../support/peers';
import { JUDE, projectZip, saveIn, unzip, zipOf } from '../../support/translations';
import { giveWallet } from '../../support/wallet';
import { openLibrary } from '../library/library-fixture';

const PRACTICE = 'practice-nxt';
const PROJECT = { kind: 'project', id: JUDE } as const;
const TEXT = { '01/01.txt': '\\v 1 Handed in' };

test('the stamps of a project and a file travel with their offers, and need no wallet to check', async () => {
  const ana = await startNxtUser(PRACTICE);
  const ben = await startCore({ practiceDir: ana.practiceDir });
  const { idOfB } = await meet(ana, ben);
  await ana.call('wallet.faucet', { networkId: PRACTICE });
  await expect.poll(ana.refresh).toBeGreaterThan(0n);
  await ana.call('library.import', { path: saveIn(tempDir(), await projectZip(TEXT)) });
  const report = saveIn(tempDir(), 'The report', 'report.txt');

  const startedAt = Date.now();
  for (const subject of [PROJECT, { kind: 'file', id: report } as const]) {
    const draft = await ana.call('stamps.draft', { subject, networkId: PRACTICE });
    expect(draft).toMatchObject({ action: 'stamp', transfers: [] });
    expect(await ana.call('stamps.check', { subject })).toEqual([]);
    await ana.confirm(draft.id);
    const content: SendContent =
      subject.kind === 'file' ? { kind: 'files', paths: [report] } : { kind: 'project', projectId: JUDE };
    await ana.call('transfers.send', { deviceIds: [idOfB], content });
    const { id } = await waitForOffer(ben);
    await ben.call('transfers.accept', { id });
    await waitForTransfer(ben, id, 'done');
  }

  const [file] = (await ben.call('library.files', {})).files;
  const received = { kind: 'file', id: file!.path } as const;
  for (const subject of [PROJECT, received]) {
    const stamps = await ben.call('stamps.check', { subject });
    expect(stamps).toMatchObject([{ state: 'unchanged', proof: { address: ana.address, own: false } }]);
    // The chain counts in whole seconds.
    expect(stamps[0]!.proof!.time).toBeGreaterThan(startedAt - 2000);
  }

  expect(await ana.call('stamps.check', { subject: PROJECT })).toMatchObject([{ proof: { own: true } }]);
  // The same wallet on another computer has only the address to go by.
  await giveWallet(ben, ana.words);
  expect(await ben.call('stamps.check', { subject: PROJECT })).toMatchObject([{ proof: { own: true } }]);

  appendFileSync(file!.path, ', edited');
  expect(await ben.call('stamps.check', { subject: received })).toMatchObject([{ state: 'changed-here' }]);
  await expect(
    ana.call('stamps.draft', { subject: PROJECT, networkId: 'practice-eth' }),
  ).rejects.toMatchObject({ code: 'no-stamps' });
});

async function withReceipts(archive: Buffer, receipts: unknown, changes = {}) {
  const files = await unzip(archive);
  const manifest = JSON.parse(files['manifest.json']!.toString());
  manifest.target_translations[0].satchel_stamps = receipts;
  return zipOf({ ...files, 'manifest.json': JSON.stringify(manifest), ...changes });
}

test('a receipt is believed only as far as one’s own node bears it out', async () => {
  const network = 'nxt-testnet';
  const node = await startNxtNode(network);
  const proxy = await startProxy(node.url);
  const sender = await openLibrary();
  const { sha256 } = await sender.take(projectZip(TEXT));
  const archive = await sender.exported();
  const genuine = node.submit({ message: stampMessage(sha256) });
  const ofOther = node.submit({ message: stampMessage('0'.repeat(64)) });
  const receipt = (transaction: string, more = {}) => ({ version: 1, network, transaction, sha256, ...more });

  const library = await openLibrary();
  const states = async (side = library) =>
    (await side.call('stamps.check', { subject: PROJECT })).map(({ state }) => state);
  const receipts = [
    receipt(genuine),
    receipt(ofOther),
    receipt('12345'),
    receipt(genuine, { network: 'elsewhere' }),
  ];
  await library.take(withReceipts(archive, receipts));
  await library.call('networks.setEndpoints', { networkId: network, endpoints: [proxy.url] });
  expect(await states()).toEqual(['network-off', 'network-off', 'network-off', 'unknown-network']);
  expect(proxy.asked).toEqual([]);

  await useNodes(library, network, [proxy.url]);
  expect(await states()).toEqual(['waiting', 'waiting', 'not-found', 'unknown-network']);
  node.settle();
  expect(await states()).toEqual(['unchanged', 'forged', 'not-found', 'unknown-network']);
  proxy.tamper = (_reply, _params, response) => response.destroy();
  expect(await states()).toEqual(['unchanged', 'forged', 'unreachable', 'unknown-network']);

  await library.take(projectZip({ '01/02.txt': 'More' }), 'merge');
  expect((await states())[0]).toBe('changed-here');
  expect(await library.call('stamps.check', { subject: PROJECT, sha256 })).toMatchObject({
    0: { state: 'unchanged' },
  });

  const misled = await openLibrary();
  await useNodes(misled, network, [node.url]);
  await misled.take(
    withReceipts(archive, [receipt(genuine)], { [`${JUDE}/01/01.txt`]: 'Altered on the way' }),
  );
  expect(await states(misled)).toEqual(['mismatch']);

  for (const unreadable of ['text', [{ version: 2 }], Array(9).fill(receipt(genuine))]) {
    const { warnings } = await sender.take(withReceipts(archive, unreadable));
    expect([warnings, await states(sender)]).toEqual([[expect.stringContaining('receipt')], []]);
  }
});

test('a stamp on Obyte keeps its receipt across a restart, and is checked by another profile', async () => {
  const hub = await testHub();
  let ana = await profileOn(hub, { funds: 1_000_000 });
  await ana.call('library.import', { path: saveIn(tempDir(), await projectZip(TEXT)) });
  const payment = await ana.confirm(await ana.call('stamps.draft', { subject: PROJECT, ...OBYTE }));
  ana = await ana.restart();
  expect(await ana.call('stamps.check', { subject: PROJECT })).toMatchObject([{ state: 'waiting' }]);
  hub.confirm();
  await ana.expectState(payment, 'settled');

  const { file } = await ana.call('library.export', { id: JUDE, file: join(tempDir(), 'jude.tstudio') });
  const ben = await profileOn(hub);
  await ben.call('library.import', { path: file });
  expect(await ben.call('stamps.check', { subject: PROJECT })).toMatchObject([
    { state: 'unchanged', transactionId: payment.transactionId, proof: { address: ana.address } },
  ]);
});
