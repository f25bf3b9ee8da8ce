import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startCore } from '../../../support/core';
import { acceptOffer, listedAs, nearNamed } from '../../../support/other-apps';
import { giveWallet } from '../../../support/wallet';
import { freePort, meetDevice, startWithLocalSend } from './setup';
import { newCertificate, startDevice } from './stand-in-device';

async function startAlone() {
  const usualPort = await freePort();
  const core = await startWithLocalSend(usualPort);
  const desk = { port: usualPort, protocol: 'http' };
  return { core, usualPort, desk };
}

test('a LocalSend device cannot become a linked wallet', async () => {
  const { core, deviceId } = await meetDevice();
  await giveWallet(core);
  await expect(core.call('links.begin', { deviceId })).rejects.toMatchObject({ code: 'device-away' });
  expect(await core.call('links.list')).toEqual([]);
  expect(await nearNamed(core, 'Pixel')).toMatchObject([{ verified: false }]);
});

test('1.18 lists us, and we list it as what it is; our fingerprint outlasts a restart', async () => {
  const { core, device, deviceId, desk, usualPort } = await meetDevice();
  expect(desk).toMatchObject({
    version: '2.2',
    port: usualPort,
    protocol: 'https',
    announce: true,
    announcement: true,
  });
  expect(desk.fingerprint).toMatch(/^[0-9A-F]{64}$/);
  expect(await nearNamed(core, 'Pixel')).toMatchObject([
    { kind: 'localsend', form: 'phone', verified: false },
  ]);
  await expect(core.call('peers.update', { deviceId, autoAccept: true })).rejects.toThrow();
  await expect(core.call('peers.verify', { deviceId })).rejects.toThrow();

  await core.close();
  device.listed.clear();
  await startCore({ profileDir: core.profileDir, name: 'Desk' });
  await expect.poll(() => device.listed.get('Desk')?.fingerprint).toBe(desk.fingerprint);
});

test('we register with 1.18 when it announces itself, under our certificate’s fingerprint', async () => {
  const { device } = await meetDevice();
  await device.announce();
  // Only our own call has no `announce` in it.
  await expect.poll(() => device.listed.get('Desk')).not.toHaveProperty('announce');
});

test('the stand-in for 1.18 refuses a client without a certificate, and drops a false fingerprint', async () => {
  const usualPort = await freePort();
  const strict = await startDevice({ usualPort }, onTestFinished);
  const old = await startDevice({ usualPort, app: '1.17' }, onTestFinished);
  await expect(old.call(strict.info, 'register', old.info)).rejects.toThrow();
  expect(await strict.call(strict.info, 'register', { ...old.info, fingerprint: 'AB' })).toMatchObject({
    status: 200,
  });
  expect(strict.listed.size).toBe(0);
  await expect(strict.call({ ...old.info, fingerprint: 'AB' }, 'register', strict.info)).rejects.toThrow(
    'Wrong certificate',
  );
});

test('1.17: a datagram that is an answer is listed but not answered, and its old probe is served', async () => {
  const { core, usualPort, desk } = await startAlone();
  const device = await startDevice({ usualPort, app: '1.17', hears: false }, onTestFinished);
  await device.announce({ announcement: false });
  await listedAs(core, 'Pixel');
  await device.announce({ announce: false, alias: 'Renamed' });
  await listedAs(core, 'Renamed');
  for (const protocol of ['https', 'http']) {
    const reply = await device.call(
      { ...desk, protocol },
      '/api/localsend/v1/info?fingerprint=AB',
      undefined,
      { method: 'GET' },
    );
    expect(reply).toMatchObject({ status: 200, json: { alias: 'Desk', version: '2.2' } });
  }
  expect(device.requests).toEqual([]);
});

test('an announcer that cannot be called back gets a datagram instead', async () => {
  const { device } = await meetDevice({ app: '1.17' });
  await device.announce({ announcement: true, alias: 'Walled', fingerprint: 'AB', port: await freePort() });
  await expect.poll(() => device.datagrams.some(({ announce }) => announce === false)).toBe(true);
});

test('a claim to another’s fingerprint is not listed, and does not move the real device', async () => {
  const { core, device, usualPort, desk } = await meetDevice();
  const options = { usualPort, alias: 'Impostor', address: '127.0.0.2', hears: false };
  const impostor = await startDevice({ ...options, certificate: await newCertificate() }, onTestFinished);
  const claim = { ...impostor.info, fingerprint: device.info.fingerprint };
  expect(await impostor.call(desk, 'register', claim)).toMatchObject({ status: 200 });
  await impostor.announce({ ...claim, announce: false });
  await impostor.announce({ alias: 'Later', announce: false });
  await listedAs(core, 'Later');
  expect(await nearNamed(core, 'Impostor')).toEqual([]);
  expect(await nearNamed(core, 'Pixel')).toMatchObject([{ address: '127.0.0.1' }]);
});

test.each(['https', 'http'] as const)('a device on %s is added by its address', async (protocol) => {
  const { core, usualPort } = await startAlone();
  const device = await startDevice({ usualPort, protocol, hears: false }, onTestFinished);
  const added = await core.call('peers.add', { address: `127.0.0.1:${device.info.port}` });
  expect(added).toMatchObject({ kind: 'localsend', name: 'Pixel', near: true });
  expect(device.listed.has('Desk')).toBe(true);
});

test('a device that has left disappears, though it says no goodbye', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { core, usualPort } = await startAlone();
  const device = await startDevice({ usualPort, hears: false }, onTestFinished);
  await device.announce({ announce: false });
  await listedAs(core, 'Pixel');
  vi.advanceTimersByTime(20_000);
  await expect.poll(() => device.requests).toContain('GET /api/localsend/v2/info');
  expect(await nearNamed(core, 'Pixel')).toHaveLength(1);
  device.leave();
  vi.advanceTimersByTime(20_000);
  await expect.poll(() => nearNamed(core, 'Pixel')).toEqual([]);
});

test('a sender that does not answer calls stays listed while its offer waits', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { core, device, desk, usualPort } = await meetDevice({ app: '1.17', protocol: 'http' });
  const other = await startDevice(
    { usualPort, alias: 'Gone', address: '127.0.0.2', hears: false },
    onTestFinished,
  );
  await other.announce({ announce: false });
  await listedAs(core, 'Gone');
  for (const each of [device, other]) each.leave();
  const answer = device.offer(desk, [['a.txt', 'a']]);
  await core.waitForAlert('offer');
  device.udp.removeAllListeners('message');
  vi.advanceTimersByTime(20_000);
  await expect.poll(() => nearNamed(core, 'Gone')).toEqual([]);
  await acceptOffer(core);
  expect(await answer).toMatchObject({ status: 200 });
});

test('a Satchel that speaks both is listed once, as a Satchel, and blocking it blocks both', async () => {
  const { core, device, desk, usualPort } = await meetDevice({ app: '1.17' });
  const name = `Twin ${usualPort}`;
  const twin = await startCore({ name });
  await twin.call('localsend.configure', { enabled: true, port: usualPort });
  await expect.poll(() => device.listed.has(name)).toBe(true);
  const { id } = await core.call('peers.add', {
    address: `127.0.0.1:${(await twin.call('peers.self')).port}`,
  });
  expect(await nearNamed(core, name)).toMatchObject([{ kind: 'satchel' }]);

  await core.call('peers.update', { deviceId: id, blocked: true });
  Object.assign(device.info, device.listed.get(name));
  expect(await device.offer(desk, [['a.txt', 'a']])).toMatchObject({ status: 403 });
});

test('it obeys its switch, visibility and blocking', async () => {
  expect(await (await startCore()).call('localsend.status')).toMatchObject({
    enabled: false,
    running: false,
    port: 53317,
  });
  const { core, device, deviceId, desk } = await meetDevice();
  await core.call('peers.update', { deviceId, blocked: true });
  expect(await device.offer(desk, [['a.txt', 'a']])).toMatchObject({ status: 403 });
  expect(await device.call(desk, 'register', device.info)).toMatchObject({ status: 403 });
  expect(await core.call('alerts.list')).toEqual([]);

  await core.call('peers.update', { deviceId, blocked: false });
  await core.call('peers.configure', { visibility: 'verified' });
  await expect(device.call(desk, 'register', device.info)).rejects.toThrow('ECONNREFUSED');
  expect(await nearNamed(core, 'Pixel')).toEqual([]);
  await core.call('peers.configure', { visibility: 'everyone' });
  await listedAs(core, 'Pixel');
  await core.call('localsend.configure', { enabled: false });
  await expect(device.call(desk, 'register', device.info)).rejects.toThrow('ECONNREFUSED');
});

test('when the port is taken, it says so and is found on another', async () => {
  const usualPort = await freePort();
  const holder = createServer();
  onTestFinished(() => void holder.close());
  await once(holder.listen(usualPort), 'listening');
  const device = await startDevice({ usualPort }, onTestFinished);
  const core = await startWithLocalSend(usualPort);
  await expect.poll(() => device.listed.has('Desk')).toBe(true);
  const { problem } = await core.call('localsend.status');
  expect(problem).toContain(
    `is using port ${usualPort}, so Satchel uses port ${device.listed.get('Desk').port}`,
  );
  expect((await core.waitForAlert('notice')).detail).toBe(problem);
});
