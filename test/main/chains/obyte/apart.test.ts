import { expect, test } from 'vitest';
import { arrivalOf, linkWallets, payRequest, waitForRequest } from '../../../support/links';
import { OBYTE, profileOn, testHub } from '../../../support/obyte/profiles';

test('links use the hub only when apart and agreed, and a request waits there for a wallet that is off', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { name: 'Ana' });
  let ben = await profileOn(hub, { name: 'Ben', funds: 1_000_000 });
  const show = (visibility) =>
    Promise.all([ana, ben].map(({ call }) => call('peers.configure', { visibility })));
  await show('everyone');
  const { linkOfA: linkId, linkOfB } = await linkWallets(ana, ben);
  const ask = (memo) => ana.call('requests.askPayment', { ...OBYTE, linkId, amount: '5000', memo });

  await ana.call('links.setRoute', { linkId, carrierId: 'obyte', on: true });
  await ben.call('links.setRoute', { linkId: linkOfB, carrierId: 'obyte', on: true });
  await ask('near');
  await ben.call('requests.reject', { requestId: await arrivalOf(ben, 'near') });
  await expect
    .poll(async () => (await ana.call('requests.list', {})).requests)
    .toMatchObject([{ state: 'refused' }]);
  expect(hub.mail.everDelivered).toEqual([]);

  await show('off');
  await ben.close();
  const { id } = await ask('far');
  await expect.poll(() => hub.mail.stored.size).toBeGreaterThan(0);
  ben = await ben.restart();
  const requestId = await arrivalOf(ben, 'far');
  hub.mail.replay();
  await payRequest(ben, requestId);
  await waitForRequest(ana, id, { state: 'pending' });
  hub.confirm();
  await waitForRequest(ana, id, { state: 'done' });
  expect((await ben.call('requests.list', {})).requests).toHaveLength(2);
  expect(hub.balanceOf(ana.address)).toBe(5000);
});
