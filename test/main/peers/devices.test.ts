import { randomUUID } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { meet, waitForOffer, waitForTransfer } from '../../support/peers';
import { deviceAt, startDevice, startPair, verify } from './pair';
import { connectStranger } from './stranger';

test('two devices of one name find each other by mDNS, can be told apart, and leave', async () => {
  const name = `Laptop ${randomUUID()}`;
  const [watcher, first] = await Promise.all([startDevice(), startDevice({ name }), startDevice({ name })]);
  const laptops = async () => (await watcher.call('peers.list')).filter((device) => device.name === name);
  await expect.poll(laptops).toHaveLength(2);
  const { tag } = await first.call('peers.self');
  expect((await laptops()).filter((device) => device.tag === tag)).toHaveLength(1);
  await first.close();
  await expect.poll(laptops).toHaveLength(1);
});

test('renames show at once, and a known name with another key is flagged', async () => {
  const { a, b, idOfB } = await startPair();
  const name = `Ben ${randomUUID()}`;
  await b.call('peers.configure', { name });
  await expect.poll(() => deviceAt(a, idOfB)).toMatchObject({ name, keyChanged: false });
  await a.call('peers.update', { deviceId: idOfB, name: 'My colleague' });

  const impostor = await connectStranger(a, `\u202e${name.toUpperCase()}\n`);
  expect(await deviceAt(a, impostor.id)).toMatchObject({ name: name.toUpperCase(), keyChanged: true });
  expect(await deviceAt(a, idOfB)).toMatchObject({ name: 'My colleague', keyChanged: false });
});

test('nobody is verified unless both say that the codes match', async () => {
  const { a, b, idOfA, idOfB } = await startPair();
  await a.call('peers.verify', { deviceId: idOfB });
  await b.waitForAlert('verify-device');
  const { code } = (await b.call('peers.verification', { deviceId: idOfA }))!;
  await expect(
    a.call('peers.answerVerification', { deviceId: idOfB, code: 'other', matches: true }),
  ).rejects.toMatchObject({ code: 'comparison-over' });
  await a.call('peers.answerVerification', { deviceId: idOfB, code, matches: true });
  await b.call('peers.answerVerification', { deviceId: idOfA, code, matches: false });
  await expect
    .poll(() => a.call('peers.verification', { deviceId: idOfB }))
    .toMatchObject({ code, state: 'refused' });
  expect([(await deviceAt(a, idOfB))?.verified, (await deviceAt(b, idOfA))?.verified]).toEqual([
    false,
    false,
  ]);
});

test('a comparison is over once the other device has left, whoever began it', async () => {
  for (const leaves of ['a', 'b'] as const) {
    const pair = await startPair();
    const [stays, deviceId] = leaves === 'a' ? [pair.b, pair.idOfA] : [pair.a, pair.idOfB];
    await pair.a.call('peers.verify', { deviceId: pair.idOfB });
    await pair.b.waitForAlert('verify-device');
    await pair[leaves].close();
    await expect.poll(() => stays.call('peers.verification', { deviceId })).toBeNull();
    expect(await stays.call('alerts.list')).toEqual([]);
  }
});

test('blocking ends a device’s offers and keeps it out until it is unblocked', async () => {
  const { a, b, idOfA, idOfB, send } = await startPair();
  const sent = await send({ kind: 'text', text: 'hi' });
  await waitForOffer(b);
  await b.call('peers.update', { deviceId: idOfA, blocked: true });
  await expect.poll(() => deviceAt(a, idOfB)).toMatchObject({ near: false });
  expect((await a.call('transfers.get', { id: sent.id })).reason).not.toBeNull();
  expect(await b.call('alerts.list')).toEqual([]);
  await expect(meet(a, b)).rejects.toMatchObject({ code: 'not-admitted' });

  await b.call('peers.update', { deviceId: idOfA, blocked: false });
  await expect.poll(() => deviceAt(a, idOfB)).toMatchObject({ near: true });
});

test('visibility lets in everyone, the verified, or nobody', async () => {
  const pair = await startPair();
  const { a, b, idOfB, send } = pair;
  await verify(pair);
  const stranger = await connectStranger(b);
  await b.call('peers.configure', { visibility: 'verified' });
  await stranger.closed;
  await expect(connectStranger(b)).rejects.toThrow('403');
  const sent = await send({ kind: 'text', text: 'still here' });
  await b.call('transfers.accept', { id: (await waitForOffer(b)).id });
  await waitForTransfer(a, sent.id, 'done');

  const { port } = await b.call('peers.self');
  await b.call('peers.configure', { visibility: 'off' });
  await expect.poll(() => deviceAt(a, idOfB)).toMatchObject({ near: false });
  await expect(a.call('peers.add', { address: `127.0.0.1:${port}` })).rejects.toMatchObject({
    code: 'unreachable',
  });
  await b.call('peers.configure', { visibility: 'everyone' });
  await expect.poll(() => deviceAt(a, idOfB)).toMatchObject({ near: true, verified: true });
});

test('a damaged identity file is set aside, and the same key comes back from its copy', async () => {
  const first = await startDevice({ start: false });
  const { tag } = await first.call('peers.self');
  await first.close();
  writeFileSync(join(first.profileDir, 'identity.pem'), Buffer.alloc(600));
  const second = await startDevice({ start: false, profileDir: first.profileDir });
  expect((await second.call('peers.self')).tag).toBe(tag);
  expect(
    readdirSync(first.profileDir).filter((name) => name.startsWith('identity.pem.damaged')),
  ).toHaveLength(1);
});
