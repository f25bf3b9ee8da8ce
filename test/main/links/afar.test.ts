import { expect, test } from 'vitest';
import { arrivalOf, linkState, linkWallets, payRequest, waitForRequest } from '../../support/links';
import { OBYTE, profileOn, testHub } from '../../support/obyte/profiles';
import { meet } from '../../support/peers';
import { PASSWORD } from '../../support/wallet';

test('wallets that never meet link by an invitation that names a carrier', async () => {
  const hub = await testHub();
  const [ana, ben] = await Promise.all([profileOn(hub), profileOn(hub)]);
  for (const { call } of [ana, ben]) await call('peers.configure', { visibility: 'off' });
  await expect.poll(async () => (await ben.call('peers.list')).some(({ near }) => near)).toBe(false);
  const [{ id: carrierId }] = await ana.call('links.carriers');
  const { id, url } = await ana.call('links.invite', { carrierIds: [carrierId] });
  const { id: linkId, code } = await ben.call('links.join', { url: url! });
  await ben.call('links.answer', { linkId, accept: true });
  await ana.waitForAlert('link');
  expect(await ana.call('links.get', { linkId: id })).toMatchObject({ code, near: false });
  await ana.call('links.answer', { linkId: id, accept: true });
  await expect.poll(() => linkState(ben, linkId)).toBe('linked');
  expect((await ben.call('links.ping', { linkId })).roundTripMs).toBeTypeOf('number');

  await ben.call('links.setRoute', { linkId, carrierId, on: false });
  expect(await ben.call('links.ping', { linkId })).toEqual({ roundTripMs: null });
});

test('an envelope that comes both through the hub and from nearby counts once, whichever is first', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { name: 'Ana' });
  const ben = await profileOn(hub, { name: 'Ben', funds: 1_000_000 });
  const show = (visibility) =>
    Promise.all([ana, ben].map(({ call }) => call('peers.configure', { visibility })));
  await show('everyone');
  const { linkOfA: linkId, linkOfB } = await linkWallets(ana, ben);
  const link = () => ana.call('links.get', { linkId });
  const conversationId = (await link()).conversationId!;
  await ana.call('links.setRoute', { linkId, carrierId: 'obyte', on: true });
  await ben.call('links.setRoute', { linkId: linkOfB, carrierId: 'obyte', on: true });
  await expect
    .poll(() => ana.call('links.routes', { linkId }))
    .toContainEqual(expect.objectContaining({ theirs: true }));
  await expect.poll(link).toMatchObject({ undelivered: 0 });

  const lastDelivery = async () =>
    (await ana.call('inbox.messages', { conversationId })).messages.at(-1)?.delivery;
  async function sendThroughHub(memo: string) {
    await show('off');
    await expect.poll(link).toMatchObject({ near: false });
    await ana.call('requests.askPayment', { ...OBYTE, linkId, amount: '5000', memo });
    await ana.call('inbox.send', { conversationId, text: `About ${memo}` });
    await expect.poll(lastDelivery).toBe('sent');
  }
  // Only a receipt from nearby says "delivered", and the request goes ahead of the message.
  async function handOverNearby() {
    await show('everyone');
    await meet(ana, ben);
    await expect.poll(lastDelivery).toBe('delivered');
  }

  await sendThroughHub('Ruth');
  const paid = await arrivalOf(ben, 'Ruth');
  await payRequest(ben, paid);
  await waitForRequest(ben, paid, { state: 'pending' });
  hub.confirm();
  await waitForRequest(ben, paid, { state: 'done' });
  await handOverNearby();

  // A locked wallet leaves its mail at the hub.
  await ben.call('vault.lock');
  await sendThroughHub('Jude');
  await handOverNearby();
  expect(hub.mail.stored.size).toBeGreaterThanOrEqual(2);
  await ben.call('vault.unlock', { password: PASSWORD });
  await expect.poll(() => hub.mail.stored.size).toBe(0);
  // Envelopes are opened in order, so the pong says that none is left.
  expect((await ana.call('links.ping', { linkId })).roundTripMs).toBeTypeOf('number');

  const { requests } = await ben.call('requests.list', {});
  expect(requests).toMatchObject([
    { memo: 'Jude', state: 'waiting' },
    { memo: 'Ruth', state: 'done' },
  ]);
  expect(await ben.call('inbox.unread')).toEqual({ count: 4 });
  await expect.poll(() => ben.call('alerts.list')).toMatchObject([{ subject: requests[0].id }]);
  expect(ben.notifications.filter(({ body }) => body === 'Payment requested')).toHaveLength(1);
  await expect
    .poll(async () => (await ana.call('requests.list', {})).requests)
    .toMatchObject([{ state: 'waiting' }, { state: 'done' }]);
  expect(hub.balanceOf(ana.address)).toBe(5000);
});

test('a message that the hub hands out ahead of the acceptance of its link is not lost', async () => {
  const hub = await testHub();
  const [ana, ben] = await Promise.all([profileOn(hub), profileOn(hub)]);
  await expect.poll(async () => (await ben.call('peers.list')).some(({ near }) => near)).toBe(false);
  const { id, url } = await ana.call('links.invite', { carrierIds: ['obyte'] });
  const { id: linkId } = await ben.call('links.join', { url: url! });
  await ben.call('links.answer', { linkId, accept: true });
  await ana.waitForAlert('link');
  await expect.poll(() => hub.mail.stored.size).toBe(0);
  await ben.call('vault.lock');
  await ana.call('links.answer', { linkId: id, accept: true });
  const { conversationId } = await ana.call('links.get', { linkId: id });
  await ana.call('inbox.send', { conversationId: conversationId!, text: 'Welcome' });
  await expect.poll(() => hub.mail.stored.size).toBe(2);
  const [[hash, acceptance]] = hub.mail.stored;
  hub.mail.stored.delete(hash);
  hub.mail.stored.set(hash, acceptance);

  await ben.call('vault.unlock', { password: PASSWORD });
  await expect.poll(() => linkState(ben, linkId)).toBe('linked');
  hub.mail.replay();
  await expect.poll(() => hub.mail.stored.size).toBe(0);
  // Envelopes are opened in order, so the pong says that none is left.
  await ana.call('links.ping', { linkId: id });
  expect((await ben.call('inbox.search', { query: 'welcome' })).hits).toHaveLength(1);
});
