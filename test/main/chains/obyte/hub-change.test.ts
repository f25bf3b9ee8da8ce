import { expect, test } from 'vitest';
import { t } from '../../../../shared/messages/translate';
import { linkState } from '../../../support/links';
import { paired } from '../../../support/obyte/chats';
import { HANG_UP } from '../../../support/obyte/hub';
import { OBYTE, profileOn, testHub } from '../../../support/obyte/profiles';
import { PASSWORD } from '../../../support/wallet';

const DAY = 24 * 3600_000;
const use = ({ call }, ...hubs) =>
  call('networks.setEndpoints', { ...OBYTE, endpoints: hubs.map(({ url }) => url) });
const otherServers = async ({ call }) =>
  (await call('networks.list')).find(({ id }) => id === 'obyte').otherServers;
const honest = (_command, answer) => answer();
const emptied = (...hubs) => expect.poll(() => hubs.some(({ mail }) => mail.stored.size > 0)).toBe(false);

test('chat goes on both ways after a change of hub, and after a change back with a letter still queued', async () => {
  const { hub, ana, ben, anas, bens } = await paired();
  const second = await testHub();
  await use(ana, second);
  expect((await ana.waitForAlert('notice')).detail).toContain(hub.name);
  expect(await otherServers(ana)).toEqual([hub.url]);
  // Ben is told without a word from Ana. The new hub has no TLS, so he keeps writing to the former one.
  await expect.poll(() => otherServers(ben)).toEqual([`wss://${second.name}`]);
  await bens.send('by the former hub');
  await anas.received(1);
  await anas.send('from the new hub');
  await bens.received(1);
  await use(ben, hub, second);
  await bens.send('by the new hub');
  await anas.received(2);
  expect(second.mail.everDelivered).toHaveLength(1);

  hub.tamper = (command, answer) => (command === 'hub/deliver' ? { error: 'busy' } : answer());
  await anas.send('queued');
  await expect.poll(anas.notice).toBe(t('obyte.chat.unreachable'));
  await use(ana, hub);
  await expect.poll(() => otherServers(ana)).toEqual([second.url]);
  hub.tamper = honest;
  await bens.received(2);
  await expect.poll(anas.notice).toBeUndefined();
  await anas.send('back');
  await bens.received(3);
  await bens.send('welcome back');
  await anas.received(3);
  expect(second.mail.everDelivered).toHaveLength(1);
});

test('mail at a former hub is read first, and that hub is left only after two idle months', async () => {
  const { hub, ana, ben, anas, bens } = await paired();
  const second = await testHub();
  await ben.call('vault.lock');
  await use(ana, second);
  await ana.waitForAlert('notice');
  await expect.poll(() => hub.mail.stored.size).toBe(1);
  await ana.call('vault.lock');
  // Ben writes once before he has heard of the move, and once after.
  const [[hash, notice]] = hub.mail.stored;
  hub.mail.stored.clear();
  await use(ben, hub, second);
  await ben.call('vault.unlock', { password: PASSWORD });
  await bens.send('one');
  await expect.poll(bens.deliveries).toEqual(['sent']);
  hub.mail.stored.set(hash, notice);
  for (const client of hub.clients) if (client.device) hub.mail.sayings['hub/refresh'](undefined, client);
  await expect.poll(() => hub.mail.stored.has(hash)).toBe(false);
  await bens.send('two');
  await expect.poll(() => second.mail.stored.size).toBe(1);

  async function returnAfter(days: number) {
    await ana.call('vault.lock');
    hub.now = second.now = () => Date.now() + days * DAY;
    await ana.call('vault.unlock', { password: PASSWORD });
  }
  // The former hub is the slower one.
  const login = hub.mail.sayings['hub/login'];
  hub.mail.sayings['hub/login'] = (...given) => setTimeout(login, 300, ...given);
  await returnAfter(40);
  await anas.received(2);
  expect(await anas.texts()).toEqual(['one', 'two']);
  await emptied(hub, second);
  expect(await otherServers(ben)).toEqual([]);
  await use(ben, hub);
  await bens.send('three');
  await anas.received(3);
  await emptied(hub);
  hub.mail.sayings['hub/login'] = login;

  // Ben is told to stop writing there a month before Ana stops looking.
  await ben.call('vault.lock');
  await returnAfter(71);
  await expect.poll(() => hub.mail.stored.size).toBeGreaterThan(0);
  expect(await otherServers(ana)).toEqual([hub.url]);
  await ben.call('vault.unlock', { password: PASSWORD });
  await emptied(hub);
  await bens.send('out of reach');
  await expect.poll(bens.notice).toBe(t('obyte.chat.unreachable'));
  expect((await bens.deliveries()).at(-1)).toBe('waiting');

  await ben.call('vault.lock');
  await returnAfter(102);
  await expect.poll(() => hub.mail.stored.size).toBeGreaterThan(0);
  await expect.poll(() => [...hub.clients].filter(({ device }) => device)).toEqual([]);
  await ben.call('vault.unlock', { password: PASSWORD });
  await anas.send('still reaching you');
  await bens.received(1);
});

test('a hub that never answers is named to nobody, and chat stays where it was', async () => {
  const { ana, ben, anas, bens } = await paired();
  const dead = await testHub();
  dead.tamper = () => HANG_UP;
  await use(ana, dead);
  await anas.send('ping');
  await bens.received(1);
  await bens.send('pong');
  await anas.received(1);
  expect(await otherServers(ben)).toEqual([]);
});

test('linked wallets reach each other after a change of hub and a change back', async () => {
  const [hub, second] = [await testHub(), await testHub()];
  const [ana, ben] = [await profileOn(hub), await profileOn(hub)];
  await expect.poll(async () => (await ben.call('peers.list')).filter(({ near }) => near)).toEqual([]);
  const { id, url } = await ana.call('links.invite', { carrierIds: ['obyte'] });
  const linkId = (await ben.call('links.join', { url: url! })).id;
  for (const [side, own] of [
    [ben, linkId],
    [ana, id],
  ] as const) {
    await expect.poll(() => linkState(side, own)).toBe('asking');
    await side.call('links.answer', { linkId: own, accept: true });
  }
  await expect.poll(() => linkState(ben, linkId)).toBe('linked');

  for (const [to, former] of [
    [second, hub],
    [hub, second],
  ]) {
    await use(ana, to);
    await expect.poll(() => otherServers(ana)).toEqual([former.url]);
    expect((await ana.call('links.ping', { linkId: id })).roundTripMs).toBeTypeOf('number');
    expect((await ben.call('links.ping', { linkId })).roundTripMs).toBeTypeOf('number');
  }
});
