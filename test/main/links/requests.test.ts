import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { encodeFunctionData, erc20Abi, parseEther, type Hex } from 'viem';
import { expect, test } from 'vitest';
import { PRACTICE_TOKEN } from '../../../main/chains/ethereum/chains';
import { openDatabase } from '../../../main/storage/database';
import { migrations } from '../../../main/storage/migrations';
import { practiceAnvil } from '../../support/ethereum';
import {
  arrivalOf,
  payRequest,
  reopen,
  startLinkedPair,
  waitForRequest,
  withClockAhead,
} from '../../support/links';
import { meet } from '../../support/peers';

const networkId = 'practice-eth';
const amount = String(parseEther('0.5'));

async function startFundedPair() {
  const pair = await startLinkedPair();
  const { asker, payer, askerLink: linkId } = pair;
  await asker.call('networks.check', { networkId });
  await payer.call('wallet.faucet', { networkId });
  const anvil = await practiceAnvil(asker.practiceDir);
  const address = (await asker.call('wallet.accounts', { networkId }))[0].address as Hex;
  const ask = (memo: string, terms = {}) =>
    asker.call('requests.askPayment', { linkId, networkId, amount, memo, ...terms });
  return { ...pair, anvil, address, ask, balance: () => anvil.getBalance({ address }) };
}

test('requests are paid in the asset that they name, or rejected', async () => {
  const { asker, payer, ask, anvil, address, balance } = await startFundedPair();
  const work = { kind: 'project', key: 'aa_mrk_text_reg', title: 'Mark', sha256: 'ab'.repeat(32) };
  const asked = await ask('Chapter 1', { work });
  const { subject: requestId, title } = await payer.waitForAlert('payment-request');
  expect(title).toContain('asks for 0.5 ETH (play money)');
  expect(await payer.call('requests.get', { requestId })).toMatchObject({ work, possiblyPaid: false });
  const draft = await payer.call('requests.draft', { requestId });
  expect(draft).toMatchObject({ askedBy: 'Ana', memo: 'Chapter 1', transfers: [{ to: address, amount }] });
  const { transactionId } = await payer.call('payments.confirm', { draftId: draft.id });
  await waitForRequest(asker, asked.id, { state: 'done', transactionId });
  await waitForRequest(payer, requestId, { state: 'done', transactionId });
  await expect(payer.call('requests.draft', { requestId })).rejects.toMatchObject({ code: 'request-done' });

  const tokens = await ask('Tokens', { assetId: PRACTICE_TOKEN, amount: '25' });
  await payRequest(payer, await arrivalOf(payer, 'Tokens'));
  await waitForRequest(asker, tokens.id, { state: 'done' });
  const held = {
    address: PRACTICE_TOKEN,
    abi: erc20Abi,
    functionName: 'balanceOf',
    args: [address],
  } as const;
  expect(await anvil.readContract(held)).toBe(25n);

  const refused = await ask('Too much', { gasPrice: String(parseEther('0.00001')) });
  const greedy = { requestId: await arrivalOf(payer, 'Too much') };
  const { maxFee, notes } = await payer.call('requests.draft', greedy);
  expect(BigInt(maxFee)).toBeGreaterThanOrEqual(parseEther('0.21'));
  expect(notes.map(({ code }) => code)).toContain('high-fee');
  await payer.call('requests.reject', greedy);
  await waitForRequest(asker, refused.id, { state: 'refused', refusal: 'USER_DENIED' });
  expect(await balance()).toBe(BigInt(amount));
  await expect.poll(() => payer.call('alerts.list')).toEqual([]);
  expect((await payer.call('inbox.search', { query: 'chapter' })).hits).toMatchObject([{ requestId }]);
});

test('an open dialog cannot pay a request that was withdrawn, expired or unlinked meanwhile', async () => {
  const { asker, payer, askerLink, ask, balance } = await startFundedPair();
  async function openDialog(memo: string, terms = {}) {
    const { id } = await ask(memo, terms);
    const requestId = await arrivalOf(payer, memo);
    const draft = await payer.call('requests.draft', { requestId });
    return { id, requestId, confirm: () => payer.call('payments.confirm', { draftId: draft.id }) };
  }

  const withdrawn = await openDialog('withdrawn');
  await asker.call('requests.withdraw', { requestId: withdrawn.id });
  await waitForRequest(payer, withdrawn.requestId, { state: 'withdrawn' });
  await expect(withdrawn.confirm()).rejects.toMatchObject({ code: 'request-withdrawn' });

  const expiring = await openDialog('expiring', { expiresInSeconds: 3600 });
  await withClockAhead(3601_000, () =>
    expect(expiring.confirm()).rejects.toMatchObject({ code: 'request-expired' }),
  );

  const orphan = await openDialog('unlinked');
  await asker.call('links.unlink', { linkId: askerLink });
  await waitForRequest(payer, orphan.requestId, { state: 'withdrawn' });
  await expect(orphan.confirm()).rejects.toMatchObject({ code: 'request-withdrawn' });
  expect(await balance()).toBe(0n);
});

test('a request waits for a payer who is away, and its answer for an asker who is, even past an unlink', async () => {
  const { asker, payer, ask, payerLink: linkId } = await startFundedPair();
  await payer.close();
  const brief = await ask('brief', { expiresInSeconds: 1 });
  const asked = await ask('patient');
  await waitForRequest(asker, brief.id, { state: 'expired' });

  const ben = await reopen(payer);
  await meet(asker, ben);
  const requestId = await arrivalOf(ben, 'patient');
  await waitForRequest(asker, asked.id, { state: 'waiting', delivered: true });
  expect((await ben.call('requests.list', {})).requests).toHaveLength(1);

  await asker.close();
  await expect.poll(() => ben.call('networks.check', { networkId })).toBeDefined();
  await payRequest(ben, requestId);
  await waitForRequest(ben, requestId, { state: 'done' });
  await expect.poll(() => ben.call('links.get', { linkId })).toMatchObject({ undelivered: 1 });
  await ben.call('links.unlink', { linkId });
  const ana = await reopen(asker);
  await meet(ana, ben);
  await waitForRequest(ana, asked.id, { state: 'done' });
  const anvil = await practiceAnvil(ana.practiceDir);
  const [{ address }] = await ana.call('wallet.accounts', { networkId });
  expect(await anvil.getBalance({ address: address as Hex })).toBe(BigInt(amount));
});

test('the asker follows a payment that is sped up, and hears of one that is cancelled or fails', async () => {
  const { asker, payer, ask, anvil, address, balance } = await startFundedPair();
  await anvil.setAutomine(false);
  await anvil.setIntervalMining({ interval: 0 });
  async function payThen(how: 'speed-up' | 'cancel') {
    const { id } = await ask(how);
    const first = await payRequest(payer, await arrivalOf(payer, how));
    await waitForRequest(asker, id, { state: 'pending', transactionId: first.transactionId });
    const draft = await payer.call('payments.draftReplacement', { paymentId: first.id, how });
    const second = await payer.call('payments.confirm', { draftId: draft.id });
    await anvil.mine({ blocks: 3 });
    return { id, transactionId: second.transactionId };
  }

  const faster = await payThen('speed-up');
  await waitForRequest(asker, faster.id, { state: 'done', transactionId: faster.transactionId });
  const cancelled = await payThen('cancel');
  await waitForRequest(asker, cancelled.id, { state: 'refused', refusal: 'USER_DENIED' });

  const doomed = await ask('doomed');
  await payRequest(payer, await arrivalOf(payer, 'doomed'));
  // The payee turns into a contract that reverts, after the simulation and before the block.
  await anvil.setCode({ address, bytecode: '0x60006000fd' });
  await anvil.mine({ blocks: 3 });
  await waitForRequest(asker, doomed.id, { state: 'failed', refusal: 'TRANSACTION_FAILED' });
  expect(await balance()).toBe(BigInt(amount));
});

test('addresses and calls need the other side’s leave', async () => {
  const { asker, payer, askerLink: linkId, payerLink, address } = await startFundedPair();
  const [account] = await payer.call('wallet.accounts', { networkId });
  const first = await asker.call('requests.askAccount', { linkId, networkId });
  await payer.call('requests.shareAccount', {
    requestId: (await payer.waitForAlert('account-request')).subject,
  });
  await waitForRequest(asker, first.id, { state: 'done', address: account.address });
  const second = await asker.call('requests.askAccount', { linkId, networkId });
  await waitForRequest(asker, second.id, { state: 'done', address: account.address });

  const data = (functionName: 'approve' | 'transfer') =>
    encodeFunctionData({ abi: erc20Abi, functionName, args: [address, 1n] });
  const call = { linkId, networkId, to: PRACTICE_TOKEN, amount: '0', data: data('approve') };
  const forbidden = await asker.call('requests.askCall', call);
  await waitForRequest(asker, forbidden.id, { state: 'refused', refusal: 'USER_DENIED' });
  await payer.call('links.allow', { linkId: payerLink, calls: true });
  const allowed = await asker.call('requests.askCall', { ...call, memo: 'Approve' });
  await payRequest(payer, await arrivalOf(payer, 'Approve'));
  await waitForRequest(asker, allowed.id, { state: 'done' });
  await expect(asker.call('requests.askCall', { ...call, data: data('transfer') })).rejects.toMatchObject({
    code: 'token-send-by-call',
  });
});

test('a request on an added network that the settings have lost does not hide the others', async () => {
  const { asker, anvil, ask } = await startFundedPair();
  const chain = { name: 'Workshop', endpoint: anvil.transport.url!, chainId: 31337 };
  await ask('lost', { networkId: (await asker.call('networks.add', chain)).id });
  await ask('kept');
  await asker.close();
  for (const name of ['settings.json', 'settings.json.last-good']) rmSync(join(asker.profileDir, name));

  const { requests } = await (await reopen(asker)).call('requests.list', {});
  expect(requests.map(({ memo, network }) => [memo, network?.id])).toEqual([
    ['kept', networkId],
    ['lost', undefined],
  ]);
});

test('a full outbox takes no more messages, but still the answer to a request', async () => {
  const { asker, payer, askerLink, payerLink: linkId } = await startLinkedPair();
  await asker.call('requests.askAccount', { linkId: askerLink, networkId });
  const { subject: requestId } = await payer.waitForAlert('account-request');
  await Promise.all([asker.close(), payer.close()]);
  const db = openDatabase(join(payer.profileDir, 'satchel.db'), migrations);
  db.run('DELETE FROM link_outbox');
  db.run(
    `WITH RECURSIVE each (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM each WHERE n < 1000)
     INSERT INTO link_outbox (link_id, type, identifier, expires_at, wire) SELECT ?, 'PONG', n, ?, x'00' FROM each`,
    [linkId, Date.now() + 3600_000],
  );
  db.close();

  const ben = await reopen(payer);
  const { conversationId } = await ben.call('links.get', { linkId });
  await expect(
    ben.call('inbox.send', { conversationId: conversationId!, text: 'Hello' }),
  ).rejects.toMatchObject({ code: 'outbox-full' });
  await ben.call('requests.reject', { requestId });
  await expect.poll(() => ben.call('links.get', { linkId })).toMatchObject({ undelivered: 1001 });
});
