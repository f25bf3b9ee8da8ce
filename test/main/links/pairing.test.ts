import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCore, type TestCore } from '../../support/core';
import { linkState, linkWallets, reopen, startLinkedPair, withClockAhead } from '../../support/links';
import { meet } from '../../support/peers';
import { giveWallet, PASSWORD } from '../../support/wallet';

async function twoWallets() {
  const [ana, ben] = await Promise.all([startCore({ name: 'Ana' }), startCore({ name: 'Ben' })]);
  await Promise.all([giveWallet(ana), giveWallet(ben)]);
  return { ana, ben, ...(await meet(ana, ben)) };
}

async function texts(core: TestCore, linkId: string) {
  const { conversationId } = await core.call('links.get', { linkId });
  return (await core.call('inbox.messages', { conversationId: conversationId! })).messages;
}

async function write(core: TestCore, linkId: string, text: string) {
  const { conversationId } = await core.call('links.get', { linkId });
  await core.call('inbox.send', { conversationId: conversationId!, text });
}

test('nearby wallets link only once both have confirmed one code', async () => {
  const { ana, ben, idOfB } = await twoWallets();
  const ours = await ana.call('links.begin', { deviceId: idOfB });
  const { subject: linkId } = await ben.waitForAlert('link');
  expect(ours.code).toMatch(/^\d{6}$/);
  expect(await ben.call('links.get', { linkId })).toMatchObject({ code: ours.code, name: 'Ana' });

  await ana.call('links.answer', { linkId: ours.id, accept: true });
  await expect.poll(async () => (await ana.call('links.get', { linkId: ours.id })).undelivered).toBe(0);
  expect([await linkState(ana, ours.id), await linkState(ben, linkId)]).toEqual(['waiting', 'asking']);
  await expect(ana.call('links.ping', { linkId: ours.id })).rejects.toMatchObject({ code: 'not-linked' });

  await ben.call('links.answer', { linkId, accept: true });
  await expect.poll(() => linkState(ana, ours.id)).toBe('linked');
  expect((await ana.call('links.ping', { linkId: ours.id })).roundTripMs).toBeTypeOf('number');
  expect((await ben.call('links.ping', { linkId })).roundTripMs).toBeTypeOf('number');
  expect(await ben.call('alerts.list')).toEqual([]);
});

test('a refusal, or a locked wallet, is told to the one who began', async () => {
  const { ana, ben, idOfB } = await twoWallets();
  const { id } = await ana.call('links.begin', { deviceId: idOfB });
  await ben.call('links.answer', { linkId: (await ben.waitForAlert('link')).subject, accept: false });
  await expect.poll(() => linkState(ana, id)).toBe('ended');
  await expect(ana.call('links.answer', { linkId: id, accept: true })).rejects.toThrow('did not agree');
  expect([await ana.call('links.list'), await ben.call('links.list')]).toEqual([[], []]);

  await ben.call('vault.lock');
  await expect(ana.call('links.begin', { deviceId: idOfB })).rejects.toMatchObject({
    code: 'their-wallet-closed',
  });
  expect((await ben.waitForAlert('notice')).title).toContain('tried to link');
});

test('an invitation links once, after both have agreed', async () => {
  const { ana, ben } = await twoWallets();
  const { id, url } = await ana.call('links.invite', {});
  await expect(ana.call('links.join', { url: url! })).rejects.toMatchObject({ code: 'own-invitation' });

  await ben.call('app.open', { target: url! });
  await ben.waitForAlert('link-invitation');
  const joined = await ben.call('links.join', { url: (await ben.call('links.takeOpened')).url! });
  expect(joined).toMatchObject({ name: 'Ana', state: 'asking', undelivered: 0 });
  await ben.call('links.answer', { linkId: joined.id, accept: true });

  await ana.waitForAlert('link');
  expect(await ana.call('links.get', { linkId: id })).toMatchObject({
    name: 'Ben',
    code: joined.code,
    satchel: true,
  });
  await ben.call('vault.lock');
  await ana.call('links.answer', { linkId: id, accept: true });
  await ben.waitForAlert('link-mail');
  // The acceptance came in time, however late it is opened.
  await withClockAhead(3 * 86_400_000, async () => {
    await ben.call('vault.unlock', { password: PASSWORD });
    await expect.poll(() => linkState(ben, joined.id)).toBe('linked');
  });
  await expect(ben.call('links.join', { url: url! })).rejects.toMatchObject({ code: 'already-linked' });

  const cleo = await startCore({ name: 'ben' });
  await giveWallet(cleo);
  await meet(cleo, ana);
  const late = await cleo.call('links.join', { url: url! });
  await cleo.call('links.answer', { linkId: late.id, accept: true });
  await expect.poll(() => linkState(cleo, late.id)).toBe('ended');
  expect(await ana.call('links.list')).toMatchObject([{ name: 'Ben', state: 'linked' }]);

  await linkWallets(cleo, ana);
  expect(await ana.call('links.list')).toMatchObject([{ name: 'Ben' }, { name: 'ben (2)' }]);
});

test('messages wait for a wallet that is closed, then locked, and arrive once and in order', async () => {
  const { asker: ana, payer, askerLink, payerLink } = await startLinkedPair();
  await payer.close();
  await expect.poll(async () => (await ana.call('links.get', { linkId: askerLink })).near).toBe(false);
  expect(await ana.call('links.ping', { linkId: askerLink })).toEqual({ roundTripMs: null });
  const written = ['The second draft of Mark is ready', '<b>مرحبا</b>', 'third'];
  for (const text of written) await write(ana, askerLink, text);
  expect((await texts(ana, askerLink)).map(({ delivery }) => delivery)).toEqual([
    'waiting',
    'waiting',
    'waiting',
  ]);
  await ana.close();

  const anaLocked = await reopen(ana, { unlock: false });
  const ben = await reopen(payer, { unlock: false });
  await meet(anaLocked, ben);
  await ben.waitForAlert('link-mail');
  await expect
    .poll(async () => (await anaLocked.call('links.get', { linkId: askerLink })).undelivered)
    .toBe(0);
  expect(ben.notifications).toContainEqual(expect.objectContaining({ body: 'New message' }));

  await ben.call('vault.unlock', { password: PASSWORD });
  await expect.poll(async () => (await texts(ben, payerLink)).map(({ text }) => text)).toEqual(written);
  expect(await ben.call('inbox.unread')).toEqual({ count: 3 });
  await expect.poll(() => ben.call('alerts.list')).toEqual([]);
  for (const { profileDir } of [ana, ben])
    for (const name of readdirSync(profileDir).filter((file) => /\.(db|db-wal|log)$/.test(file)))
      expect(readFileSync(join(profileDir, name)).includes('second draft')).toBe(false);
});

test('unlinking reaches the other side, and keeps the history', async () => {
  const { asker: ana, payer: ben, askerLink, payerLink } = await startLinkedPair();
  await write(ana, askerLink, 'Goodbye');
  await expect.poll(() => texts(ana, askerLink)).toMatchObject([{ delivery: 'delivered' }]);
  await ana.call('links.unlink', { linkId: askerLink });
  await expect.poll(() => linkState(ben, payerLink)).toBe('ended');
  expect(await texts(ben, payerLink)).toMatchObject([{ text: 'Goodbye', direction: 'in' }]);
  await expect(write(ben, payerLink, 'Wait')).rejects.toThrow('no longer linked');
});
