import { expect, test } from 'vitest';
import { linkState } from '../../support/links';
import { profileOn, testHub } from '../../support/obyte/profiles';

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
