import { expect, test } from 'vitest';
import { arrivalOf, payRequest, startLinkedPair, waitForRequest, withClockAhead } from '../../support/links';
import { chatOf, paired } from '../../support/obyte/chats';
import { meet } from '../../support/peers';
import { serve, type Served } from '../../support/served';
import { PASSWORD } from '../../support/wallet';
import { bringTogether, dangersOf, DAY, IN_2010, networkId, startTwo } from './copies';

const clockWarnings = async (app: Pick<Served, 'call'>) =>
  (await app.call('alerts.list')).filter(({ subject }) => subject === 'clock');

test('a payment made while the clock said 2010 is heard of once the clock is right', async () => {
  const { ana, ben, ask, reopen } = await startTwo();
  await ben.stop();
  const slow = await reopen(ben, { clock: IN_2010 });
  await bringTogether(ana, slow);
  const [paid, unpaid] = [await ask(ana, slow, 'paid'), await ask(ana, slow, 'unpaid')];
  await ana.stop();
  expect(await dangersOf(slow, paid.theirs)).toEqual([]);
  await payRequest(slow, paid.theirs);
  await waitForRequest(slow, paid.theirs, { state: 'done' });
  await slow.stop();

  const payer = await reopen(ben);
  const { expiresAt } = await waitForRequest(payer, unpaid.theirs, { state: 'waiting' });
  expect(expiresAt).toBeGreaterThan(Date.now());
  const [{ id: accountId }] = await payer.call('wallet.accounts', { networkId });
  const { items } = await payer.call('wallet.history', { accountId, search: 'paid' });
  expect(items.map(({ time }) => new Date(time).getUTCFullYear() > 2010)).toEqual([true]);
  const asker = await reopen(ana);
  await meet(asker, payer);
  await waitForRequest(asker, paid.ours, { state: 'done' });
  await expect.poll(() => payer.call('links.list')).toMatchObject([{ undelivered: 0 }]);
  expect((await asker.call('links.list'))[0].refused).toBeUndefined();
});

test.each([
  ['in 2010', IN_2010],
  ['a day ahead', DAY],
  ['fifteen years ahead', 15 * 365 * DAY],
])('two wallets link, write, ask and pay while the clock of either is %s', async (_name, clock) => {
  const { ana, ben, linkId, payerLink, ask } = await startTwo({ ana: { clock } });
  const { ours, theirs } = await ask(ana, ben, 'an hour', { expiresInSeconds: 3600 });
  await payRequest(ben, theirs);
  await waitForRequest(ana, ours, { state: 'done' });

  const terms = { linkId: payerLink, networkId, amount: '1', memo: 'back', expiresInSeconds: 3600 };
  const { id } = await ben.call('requests.askPayment', terms);
  await ana.call('wallet.faucet', { networkId });
  await payRequest(ana, await arrivalOf(ana, 'back'));
  await waitForRequest(ben, id, { state: 'done' });
  expect((await ana.call('links.ping', { linkId })).roundTripMs).toBeTypeOf('number');
  expect(await clockWarnings(ana)).toHaveLength(1);
});

test('a clock that disagrees with a ledger is warned of, with no device near', async () => {
  const { ben, reopen } = await startTwo();
  await ben.call('peers.configure', { visibility: 'off' });
  await ben.stop();
  const alone = await reopen(ben, { clock: -DAY });
  await alone.call('wallet.refresh', { networkId });
  await expect
    .poll(() => clockWarnings(alone))
    .toMatchObject([{ detail: expect.stringContaining('Practice Ethereum') }]);
});

test('what arrives while the wallet is locked is dated by its arrival, and its alert names no amount', async () => {
  const { ana: asker, ben: payer, linkId, payerLink, reopen } = await startTwo();
  const terms = { linkId, networkId, amount: '5000000000000000000' };
  await asker.call('requests.askPayment', { ...terms, memo: 'Secret' });
  expect(JSON.stringify(await payer.waitForAlert('payment-request'))).toMatch(/5 ETH.*Secret/);
  await payer.call('vault.lock');
  await expect.poll(async () => JSON.stringify(await payer.call('alerts.list'))).not.toMatch(/ETH|Secret/);
  await payer.waitForAlert('payment-request');

  await asker.call('inbox.send', {
    conversationId: (await asker.call('links.get', { linkId })).conversationId!,
    text: 'Hello',
  });
  const { id } = await asker.call('requests.askPayment', { ...terms, memo: 'While locked' });
  await waitForRequest(asker, id, { delivered: true });
  const arrivedBy = Date.now();
  await payer.stop();

  const tomorrow = await reopen(payer, { clock: DAY });
  const { createdAt } = await tomorrow.call('requests.get', {
    requestId: await arrivalOf(tomorrow, 'While locked'),
  });
  const conversationId = (await tomorrow.call('links.get', { linkId: payerLink })).conversationId!;
  const { messages } = await tomorrow.call('inbox.messages', { conversationId });
  expect(messages).toHaveLength(3);
  expect(Math.max(createdAt, ...messages.map(({ at }) => at))).toBeLessThanOrEqual(arrivedBy);
});

test('an Obyte message that is fetched two days late is dated when it was sent', async () => {
  const { hub, ben, anas, ids } = await paired();
  await ben.close();
  const before = Date.now();
  await anas.send('On Monday');
  await expect.poll(anas.deliveries).toEqual(['sent']);
  hub.now = () => Date.now() + 2 * DAY * 1000;
  const later = await serve(ben.profileDir, { practiceDir: ben.practiceDir, clock: 2 * DAY });
  const { at } = (await chatOf(later, ids.ben).received(1))!;
  expect(Math.abs(at - before)).toBeLessThan(3600_000);
});

test('a request that lies unopened for most of its life is still payable for the rest', async () => {
  const { asker, payer, askerLink: linkId } = await startLinkedPair();
  const terms = { linkId, networkId, amount: '1' };
  const other = await asker.call('requests.askPayment', { ...terms, memo: 'other' });
  const requestId = await arrivalOf(payer, 'other');
  await payer.call('vault.lock');
  const { id, expiresAt } = await asker.call('requests.askPayment', { ...terms, memo: 'week' });
  await waitForRequest(asker, id, { delivered: true });
  await withClockAhead(4 * DAY * 1000, async () => {
    // A locked payer hears of this by comparing, and so of the other request too.
    await asker.call('requests.withdraw', { requestId: other.id });
    await waitForRequest(payer, requestId, { state: 'withdrawn' });
    await asker.close();
    await payer.call('vault.unlock', { password: PASSWORD });
    const request = await waitForRequest(payer, await arrivalOf(payer, 'week'), { state: 'waiting' });
    expect(Math.abs(request.expiresAt - expiresAt)).toBeLessThan(3600_000);
  });
});

test('a request that a fast clock ended comes back when the asker is met, unless the link has ended', async () => {
  const { ana, ben, payerLink, ask, reopen } = await startTwo();
  async function lapse(asker: Served, payer: Served, memo: string) {
    const { theirs } = await ask(asker, payer, memo, { expiresInSeconds: 3600 });
    await Promise.all([asker.stop(), payer.stop()]);
    const fast = await reopen(ben, { clock: DAY });
    await waitForRequest(fast, theirs, { state: 'expired' });
    return { fast, theirs };
  }

  const first = await lapse(ana, ben, 'first');
  const asker = await reopen(ana);
  await meet(asker, first.fast);
  await waitForRequest(first.fast, first.theirs, { state: 'waiting' });
  await first.fast.stop();

  const payer = await reopen(ben);
  await meet(asker, payer);
  await ask(asker, payer, 'a week');
  const second = await lapse(asker, payer, 'second');
  await second.fast.call('links.unlink', { linkId: payerLink });
  const locked = await reopen(ana, { unlock: false });
  await meet(locked, second.fast);
  // That one was still waiting, so the asker's hearing of its end shows that they have compared.
  await waitForRequest(locked, await arrivalOf(locked, 'a week'), { state: 'withdrawn' });
  await waitForRequest(second.fast, second.theirs, { state: 'expired' });
});
