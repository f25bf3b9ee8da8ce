import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/core';
import { arrivalOf, payRequest, waitForRequest } from '../../support/links';
import { meet } from '../../support/peers';
import { PASSWORD } from '../../support/wallet';
import { AMOUNT, bringTogether, dangersOf, DAY, networkId, startTwo, statesOf } from './copies';

test('a request that a restored copy paid shows as paid on the first, 100 blocks later', async () => {
  const { ana, ben, anvil, ask, backUp, restore, reopen, received } = await startTwo();
  const { ours, theirs } = await ask(ana, ben, 'Ruth');
  const backup = await backUp(ben);
  await ben.stop();
  const copy = await restore(backup);
  await bringTogether(copy, ana);
  const { transactionId } = await payRequest(copy, theirs);
  await waitForRequest(ana, ours, { state: 'done' });
  await copy.stop();
  await anvil.mine({ blocks: 100 });

  // Both are locked, as wallets are for most of the day.
  await ana.call('vault.lock');
  const first = await reopen(ben, { unlock: false });
  await meet(first, ana);
  await expect(first.call('requests.draft', { requestId: theirs })).rejects.toMatchObject({
    code: 'request-done',
  });
  await waitForRequest(first, theirs, { state: 'done', transactionId, paidElsewhere: true });
  await expect
    .poll(async () => (await first.call('alerts.list')).filter(({ kind }) => kind !== 'notice'))
    .toEqual([]);
  expect(await received()).toBe(1n);
});

test('with the asker away the account gives the warning, and an asker who is paid twice can send one back', async () => {
  const { ana, ben, anvil, account, ask, backUp, restore, reopen, received } = await startTwo();
  const { ours, theirs } = await ask(ana, ben, 'Ruth');
  await ana.stop();
  const copy = await restore(await backUp(ben));
  const early = await ben.call('requests.draft', { requestId: theirs });
  expect(await dangersOf(ben, theirs)).toEqual([]);

  // From an account that the first copy has never had, so that its open dialog's nonce is still free.
  const second = await copy.call('wallet.addAccount', { networkId });
  await copy.call('wallet.faucet', { networkId, accountId: second.id });
  const draft = await copy.call('requests.draft', { requestId: theirs });
  const { id: draftId } = await copy.call('payments.redraft', { draftId: draft.id, accountId: second.id });
  await copy.call('payments.confirm', { draftId });
  await expect(ben.call('payments.confirm', { draftId: early.id })).rejects.toMatchObject({
    code: 'draft-stale',
  });
  const again = await ben.call('payments.redraft', { draftId: early.id });
  expect(again.notes).toContainEqual(expect.objectContaining({ code: 'possibly-paid', level: 'danger' }));
  await waitForRequest(ben, theirs, { state: 'waiting', possiblyPaid: true });

  await anvil.increaseTime({ seconds: 5 });
  await ben.call('payments.confirm', { draftId: again.id });
  await expect.poll(received).toBe(2n);
  await anvil.mine({ blocks: 2100, interval: 0 });
  const asker = await reopen(ana);
  await Promise.all([meet(asker, ben), meet(asker, copy)]);
  expect((await asker.waitForAlert('paid-twice')).title).toContain('paid you twice');
  await waitForRequest(ben, theirs, { state: 'done', paidTwice: true });

  // Both payments are further back than the history reads whole blocks.
  const path = join(tempDir(), 'history.csv');
  await asker.call('wallet.refresh', { networkId });
  const paid = { direction: 'in', amount: String(AMOUNT), paidBy: 'Ben', label: 'Ruth', state: 'settled' };
  expect((await asker.call('wallet.history', { accountId: account.id })).items).toMatchObject([paid, paid]);
  await asker.call('wallet.exportHistory', { accountId: account.id, path });
  expect(readFileSync(path, 'utf8').match(/,Ben,Ruth,/g)).toHaveLength(2);

  await asker.call('requests.keepSurplus', { requestId: ours });
  await expect
    .poll(async () => (await asker.call('alerts.list')).map(({ kind }) => kind))
    .not.toContain('paid-twice');
  await asker.call('wallet.faucet', { networkId });
  const refund = await asker.call('requests.draftRefund', { requestId: ours });
  expect(refund.transfers).toMatchObject([{ to: early.account.address, amount: String(AMOUNT) }]);
  const spare = await asker.call('requests.draftRefund', { requestId: ours });
  const sent = await asker.call('payments.confirm', { draftId: refund.id });
  expect((await asker.call('payments.confirm', { draftId: spare.id })).id).toBe(sent.id);
  for (const [app, id] of [
    [asker, ours],
    [ben, theirs],
    [copy, theirs],
  ] as const)
    await waitForRequest(app, id, { state: 'done', paidTwice: false, returned: true });
  await expect(asker.call('requests.draftRefund', { requestId: ours })).rejects.toMatchObject({
    code: 'nothing-to-return',
  });
});

test('what a backup held is possibly paid, though it is restored where the clock is a day slow', async () => {
  const { ana, ben, ask, backUp, restore, reopen } = await startTwo();
  const paid = await ask(ana, ben, 'paid');
  await ben.call('vault.lock');
  const unopened = await ask(ana, undefined, 'unopened');
  await waitForRequest(ana, unopened.ours, { delivered: true });
  await ana.stop();
  const backup = await backUp(ben);
  await ben.call('vault.unlock', { password: PASSWORD });
  await payRequest(ben, paid.theirs);
  await ben.stop();

  const copy = await restore(backup, { clock: -DAY });
  for (const memo of ['paid', 'unopened'])
    await waitForRequest(copy, await arrivalOf(copy, memo), { state: 'waiting', possiblyPaid: true });
  expect(await dangersOf(copy, paid.theirs)).toEqual(['possibly-paid']);

  // The old computer's payment is older than this one, and so casts no doubt on it.
  const asker = await reopen(ana);
  await bringTogether(asker, copy);
  const later = await ask(asker, copy, 'later');
  expect(await dangersOf(copy, later.theirs)).toEqual([]);
  await waitForRequest(copy, later.theirs, { possiblyPaid: false });
});

test('a restored payer learns what was paid, withdrawn and asked since its backup', async () => {
  const { ana, ben, ask, backUp, restore, received } = await startTwo();
  const [paid, withdrawn, rejected] = [
    await ask(ana, ben, 'paid'),
    await ask(ana, ben, 'withdrawn'),
    await ask(ana, ben, 'rejected'),
  ];
  const backup = await backUp(ben);
  const third = await ask(ana, ben, 'third');
  const unknown = await ask(ana, ben, 'asked and paid');
  for (const { theirs } of [paid, unknown]) await payRequest(ben, theirs);
  await ben.call('requests.reject', { requestId: rejected.theirs });
  await ana.call('requests.withdraw', { requestId: withdrawn.ours });
  const states = {
    paid: 'done',
    withdrawn: 'withdrawn',
    rejected: 'refused',
    third: 'waiting',
    'asked and paid': 'done',
  };
  await expect.poll(() => statesOf(ana)).toEqual(states);
  await ben.stop();

  const copy = await restore(backup);
  await meet(copy, ana);
  await expect.poll(() => statesOf(copy)).toEqual(states);
  // The old computer's two transactions are accounted for.
  const requestId = await arrivalOf(copy, 'third');
  expect(await dangersOf(copy, requestId)).toEqual([]);
  await payRequest(copy, requestId);
  await waitForRequest(ana, third.ours, { state: 'done' });
  expect(await received()).toBe(3n);
});

test('two wallets that were both restored find each other, also after an old computer was opened', async () => {
  const { ana, ben, linkId, ask, backUp, restore, reopen } = await startTwo();
  const before = await ask(ana, ben, 'before');
  const backups = [await backUp(ana), await backUp(ben)];
  await ask(ana, ben, 'after');
  await payRequest(ben, before.theirs);
  await waitForRequest(ana, before.ours, { state: 'done' });
  await Promise.all([ana.stop(), ben.stop()]);

  const newAna = await restore(backups[0]);
  await waitForRequest(newAna, before.ours, { state: 'waiting', possiblyPaid: true });
  const newBen = await restore(backups[1]);
  await bringTogether(newAna, newBen);
  await ask(newAna, newBen, 'both new');
  await newBen.stop();

  // The old computer takes a request and a message, and knows what both backups lack.
  const oldBen = await reopen(ben);
  await bringTogether(newAna, oldBen);
  await ask(newAna, oldBen, 'to the old one');
  const conversationId = (await newAna.call('links.get', { linkId })).conversationId!;
  await newAna.call('inbox.send', { conversationId, text: 'Hello there' });
  await expect.poll(async () => (await oldBen.call('inbox.search', { query: 'Hello' })).hits).toHaveLength(1);
  const states = { before: 'done', after: 'waiting', 'both new': 'waiting', 'to the old one': 'waiting' };
  await expect.poll(() => statesOf(newAna)).toEqual(states);
  await oldBen.stop();

  const payer = await reopen(newBen);
  await bringTogether(newAna, payer);
  await expect.poll(() => statesOf(payer)).toEqual(states);
  await expect.poll(async () => (await payer.call('inbox.search', { query: 'Hello' })).hits).toHaveLength(1);
  await payRequest(payer, await arrivalOf(payer, 'after'));
  await waitForRequest(newAna, await arrivalOf(newAna, 'after'), { state: 'done', direction: 'out' });
});

test('a withdrawal says that it can still be paid until the payer has heard of it', async () => {
  const { ana, ben, linkId, ask, reopen } = await startTwo();
  const [heard, crossed, unlinked] = [
    await ask(ana, ben, 'heard'),
    await ask(ana, ben, 'crossed'),
    await ask(ana, ben, 'unlinked'),
  ];
  await ben.stop();
  for (const { ours } of [heard, crossed]) await ana.call('requests.withdraw', { requestId: ours });
  const unheard = {
    state: 'withdrawn',
    stillPayable: true,
    problem: expect.stringContaining('can still pay'),
  } as const;
  await waitForRequest(ana, heard.ours, unheard);
  await ana.call('links.unlink', { linkId });
  await waitForRequest(ana, unlinked.ours, unheard);
  await ana.stop();

  const payer = await reopen(ben);
  await payRequest(payer, crossed.theirs);
  const asker = await reopen(ana);
  await meet(asker, payer);
  await waitForRequest(asker, crossed.ours, { state: 'done', stillPayable: false });
  for (const { ours, theirs } of [heard, unlinked]) {
    await waitForRequest(asker, ours, { state: 'withdrawn', stillPayable: false });
    await waitForRequest(payer, theirs, { state: 'withdrawn' });
  }
});
