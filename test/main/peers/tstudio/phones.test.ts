import { createHash, randomUUID } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startCore, tempDir, type TestCore } from '../../../support/core';
import {
  acceptOffer,
  endOf,
  MINIMAL_ID,
  listedAs,
  nearNamed,
  importMinimal,
} from '../../../support/other-apps';
import { meet } from '../../../support/peers';
import { importCase, JUDE, projectZip, saveIn, unzip } from '../../../support/translations';
import { transcript } from './recordings';
import { makePhone, withBadMac } from './stand-in-phone';

// The beacon port is fixed, so every test that uses it is in this one file.

const realAnswers: Record<string, string>[] = transcript.realServerAnswers;
const startWithPhones = () => startCore({ name: 'Desk', protocols: ['tstudio'] });

function newPhone(options: Partial<Parameters<typeof makePhone>[0]> = {}) {
  const phone = makePhone({ name: 'Téléphone B', address: '127.0.0.2', ...options }, onTestFinished);
  onTestFinished(() => expect(phone.crashes).toEqual([]));
  return phone;
}

const fetchRequest = (id: string) => ({
  request: 'target-translation',
  uuid: randomUUID(),
  context: { target_translation_id: id },
});

async function lineOf(link: { heard: string[] }, index: number) {
  await expect.poll(() => link.heard.length).toBeGreaterThan(index);
  return JSON.parse(link.heard[index]);
}

async function offerJude(core: TestCore, deviceId: string) {
  const content = { kind: 'project', projectId: MINIMAL_ID } as const;
  return (await core.call('transfers.send', { deviceIds: [deviceId], content }))[0].id;
}

describe('a phone that sends', () => {
  async function meetSender(zip: Buffer, pour?: (socket: Socket, zip: Buffer) => void) {
    const core = await startWithPhones();
    const sending = await newPhone().send({ [MINIMAL_ID]: zip }, pour);
    return { core, sending, device: await listedAs(core, 'Téléphone B') };
  }

  test('is listed as unverified, and its offer becomes an alert and then a project', async () => {
    const { core, sending, device } = await meetSender(importCase('minimal'));
    expect(device).toMatchObject({ kind: 'tstudio', form: 'phone', verified: false, takes: [] });
    await expect
      .poll(() => sending.links[0].identity)
      .toEqual({ name: 'Desk', device: 'desktop', id: expect.stringMatching(/^\d+$/) });

    sending.offer(MINIMAL_ID);
    sending.offer(MINIMAL_ID);
    expect((await core.waitForAlert('offer')).detail).toContain('Jude');
    expect(sending.links[0].heard).toEqual([]);
    expect(await endOf(core, await acceptOffer(core))).toMatchObject({ state: 'done' });
    expect(await core.call('transfers.list')).toHaveLength(1);
    expect(JSON.stringify(await core.call('library.read', { id: MINIMAL_ID }))).toContain('متن c');

    sending.closeDialog();
    await expect.poll(() => nearNamed(core, 'Téléphone B')).toEqual([]);
  });

  test('is asked for nothing that was declined, and withdraws its offer by leaving', async () => {
    const { core, sending, device } = await meetSender(Buffer.from('zip'));
    sending.offer(MINIMAL_ID);
    await core.call('transfers.decline', { id: (await core.waitForAlert('offer')).subject });
    await expect(core.call('peers.verify', { deviceId: device.id })).rejects.toThrow();
    await expect(core.call('peers.update', { deviceId: device.id, autoAccept: true })).rejects.toThrow();

    sending.offer('fa_mat_text_reg');
    const { subject } = await core.waitForAlert('offer');
    sending.closeDialog();
    expect(await endOf(core, subject)).toMatchObject({ code: 'cancelled-there' });
    expect(sending.links[0].heard).toEqual([]);
  });

  test.each([
    ['is cut short', 'wrong-length', (socket: Socket, zip: Buffer) => void socket.end(zip.subarray(0, -9))],
    ['runs on', 'wrong-length', (socket: Socket, zip: Buffer) => void socket.end(Buffer.concat([zip, zip]))],
    [
      'is no zip',
      expect.any(String),
      (socket: Socket, zip: Buffer) => void socket.end(Buffer.alloc(zip.length)),
    ],
  ])('imports nothing when the file %s', async (_, code, pour) => {
    const { core, sending } = await meetSender(importCase('minimal'), pour);
    sending.offer(MINIMAL_ID);
    expect(await endOf(core, await acceptOffer(core))).toMatchObject({ state: 'failed', code });
    expect(await core.call('library.list')).toEqual([]);
  });

  test('is dialled again after a dropped connection', async () => {
    const { sending } = await meetSender(Buffer.from('zip'));
    sending.links[0].socket.destroy();
    await expect.poll(() => sending.links[1]?.identity?.name).toBe('Desk');
  });
});

describe('a phone that imports', () => {
  async function meetReceiver(options?: Parameters<typeof newPhone>[0]) {
    const receiving = await newPhone(options).receive();
    const core = await startWithPhones();
    await importMinimal(core);
    const device = await listedAs(core, 'Téléphone B');
    return { core, receiving, device, link: receiving.links[0], port: JSON.parse(receiving.beacons[0]).port };
  }

  test.each(['none', 'pkcs1'] as const)(
    'gets a project that it can import, with padding %s',
    async (padding) => {
      const { core, receiving, device, link, port } = await meetReceiver({ padding });
      expect(receiving.beacons[0]).toBe(`{"port":${port},"version":2}`);
      const id = await offerJude(core, device.id);
      expect((await lineOf(link, 0)).context).toEqual(
        JSON.parse(transcript.realServerToRealClient.lines[4].plaintext).context,
      );

      const request = fetchRequest(MINIMAL_ID);
      link.say(request);
      const { uuid, context } = await lineOf(link, 1);
      const zip = await link.download(context.port);
      expect([uuid, context.size]).toEqual([request.uuid, zip.length]);
      expect(await endOf(core, id)).toMatchObject({ state: 'done', bytesDone: zip.length });
      await expect(link.download(context.port)).rejects.toThrow('ECONNREFUSED');

      const path = join(tempDir(), context.name);
      writeFileSync(path, zip);
      const other = await startCore({ start: false });
      expect(await other.call('library.import', { path })).toMatchObject([{ id: MINIMAL_ID }]);
    },
  );

  test('gets a translation that was sent as a file in the form that it imports, and no other file', async () => {
    const { core, device, link } = await meetReceiver();
    async function send(...paths: string[]) {
      const content = { kind: 'files', paths } as const;
      return (await core.call('transfers.send', { deviceIds: [device.id], content }))[0].id;
    }
    const dir = tempDir();
    const zippedFolder = saveIn(dir, await projectZip({ '01/01.txt': 'From Jude' }));
    for (const paths of [[saveIn(dir, 'Hello', 'a.txt')], [dir], [zippedFolder, saveIn(dir, 'Hello')]])
      expect(await endOf(core, await send(...paths))).toMatchObject({ code: 'not-supported' });
    expect(await endOf(core, await send(saveIn(dir, 'No zip')))).toMatchObject({ state: 'failed' });

    const id = await send(zippedFolder);
    expect((await lineOf(link, 0)).context.target_translation_id).toBe(JUDE);
    link.say(fetchRequest(JUDE));
    const files = await unzip(await link.download((await lineOf(link, 1)).context.port));
    expect(JSON.parse(String(files['manifest.json'])).target_translations).toMatchObject([{ path: JUDE }]);
    expect(String(files[`${JUDE}/01/01.txt`])).toBe('From Jude');
    expect(await endOf(core, id)).toMatchObject({ state: 'done' });
    expect(await core.call('library.list')).toMatchObject([{ id: MINIMAL_ID }]);
  });

  test('is not offered notes, which it would take and then refuse', async () => {
    const { core, device, link } = await meetReceiver();
    const path = saveIn(tempDir(), await projectZip({ '01/01.txt': '[]' }, { type: { id: 'tn' } }));
    const [{ id: projectId }] = await core.call('library.import', { path });
    for (const content of [
      { kind: 'project' as const, projectId },
      { kind: 'files' as const, paths: [path] },
    ]) {
      const [{ id }] = await core.call('transfers.send', { deviceIds: [device.id], content });
      expect(await endOf(core, id)).toMatchObject({ state: 'failed', code: 'not-supported' });
    }
    expect(link.heard).toEqual([]);
  });

  test('gets only what was offered to it, and the file port serves no other address', async () => {
    const { core, device, link, port } = await meetReceiver();
    // It claims the first phone's id as well as its name.
    const stranger = newPhone({ address: '127.0.0.3' }).connectTo(port);
    await expect.poll(() => nearNamed(core, 'Téléphone B')).toHaveLength(2);
    link.say(fetchRequest(MINIMAL_ID));
    const id = await offerJude(core, device.id);
    await lineOf(link, 0);
    stranger.say(fetchRequest(MINIMAL_ID));
    link.say(fetchRequest('fa_mat_text_reg'));

    const request = fetchRequest(MINIMAL_ID);
    link.say(request);
    const { uuid, context } = await lineOf(link, 1);
    expect(uuid).toBe(request.uuid);
    expect(await stranger.download(context.port)).toHaveLength(0);
    expect(await link.download(context.port)).toHaveLength(context.size);
    await endOf(core, id);
    expect([stranger.heard, link.heard.length]).toEqual([[], 2]);
  });

  test('meets silence for each odd request that was recorded, and is served afterwards', async () => {
    const { core, device, link } = await meetReceiver();
    await offerJude(core, device.id);
    await lineOf(link, 0);
    const recorded = (name: string) => realAnswers.find((each) => each.case === name)!.sent;
    const odd = [
      'list',
      'unknown id',
      'held but not offered',
      'alert to server',
      'not json',
      'unknown type',
      'bad uuid',
      'no context',
    ];
    for (const name of odd) link.socket.write(`${link.seal(recorded(name))}\n`);
    link.socket.write(`${withBadMac(link.seal(recorded('badmac')))}\n`);
    link.socket.write(`${link.seal(recorded('crlf + extra fields'))}\r\n`);
    expect((await lineOf(link, 1)).uuid).toBe(JSON.parse(recorded('crlf + extra fields')).uuid);
    expect(await core.call('alerts.list')).toEqual([]);
  });

  test('takes no text, and cannot fetch an offer that was cancelled', async () => {
    const { core, device, link } = await meetReceiver();
    const content = { kind: 'text', text: 'Hello' } as const;
    await expect(core.call('transfers.send', { deviceIds: [device.id], content })).rejects.toMatchObject({
      code: 'cannot-take',
    });
    const id = await offerJude(core, device.id);
    await lineOf(link, 0);
    await core.call('transfers.cancel', { id });
    link.say(fetchRequest(MINIMAL_ID));
    link.socket.end();
    await once(link.socket, 'close');
    expect(link.heard).toHaveLength(1);
  });

  test('comes back after a dropped connection, because the beacons pause', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { core, receiving, device, link } = await meetReceiver();
    const id = await offerJude(core, device.id);
    await lineOf(link, 0);
    link.socket.destroy();
    expect(await endOf(core, id)).toMatchObject({ code: 'connection-lost' });

    // Not `expect.poll`, which would move the clock itself.
    const nextBeaconAfter = (ms: number) =>
      Promise.all([once(receiving.udp, 'message'), vi.advanceTimersByTimeAsync(ms)]);
    const before = receiving.beacons.length;
    await nextBeaconAfter(2000);
    await nextBeaconAfter(6000);
    await expect.poll(() => receiving.links[1]?.identity?.name).toBe('Desk');
    expect(receiving.beacons.length - before).toBeLessThan(4);
  });

  test('a connection with no key, an endless line or a flood is closed, and the others live on', async () => {
    const { core, port } = await meetReceiver();
    const keyLine = transcript.realServerToRealClient.lines[1].wire;
    for (const bytes of [
      'hello\n',
      '{"key":"AA==<split>AQAB"}\n',
      'a'.repeat(70_000),
      keyLine + 'x\n'.repeat(60),
    ]) {
      const socket = connect(port, '127.0.0.1').on('error', () => {});
      socket.resume().write(bytes);
      await expect.poll(() => socket.destroyed).toBe(true);
    }
    const causes = readFileSync(join(core.profileDir, 'satchel.log'), 'utf8').match(
      /usable key|too long|too many/g,
    );
    expect(causes).toEqual(['usable key', 'usable key', 'too long', 'too many']);
    expect(await nearNamed(core, 'Téléphone B')).toHaveLength(1);
  });
});

test('two Satchels that both speak it list each other once, as Satchels', async () => {
  const names = [randomUUID(), randomUUID()];
  const [ana, ben] = await Promise.all(names.map((name) => startCore({ name, protocols: ['tstudio'] })));
  const { idOfB } = await meet(ana, ben);
  const twinId = `tstudio:${createHash('sha256')
    .update(BigInt(`0x${idOfB}`).toString())
    .digest('hex')}`;
  // Renaming works only on a device that was found.
  await expect
    .poll(() => ana.call('peers.update', { deviceId: twinId, name: null }).then(() => true))
    .toBe(true);
  expect(await nearNamed(ana, names[1])).toMatchObject([{ kind: 'satchel' }]);
  expect(await nearNamed(ana, names[0])).toEqual([]);
});

test('it is off until it is turned on, and obeys visibility and blocking', async () => {
  const sending = await newPhone().send({});
  const core = await startCore();
  expect(await core.call('phones.status')).toEqual({
    enabled: false,
    forced: false,
    running: false,
    problem: null,
  });
  expect(sending.links).toEqual([]);

  await core.call('phones.configure', { enabled: true });
  const { id: deviceId } = await listedAs(core, 'Téléphone B');
  await core.call('peers.update', { deviceId, blocked: true });
  await expect.poll(() => sending.links[0].identity).toBeDefined();
  sending.offer(MINIMAL_ID);
  sending.links[0].socket.end();
  await once(sending.links[0].socket, 'close');
  expect([await core.call('alerts.list'), await core.call('transfers.list')]).toEqual([[], []]);

  await core.call('peers.configure', { visibility: 'verified' });
  expect(await core.call('phones.status')).toMatchObject({ enabled: true, running: false });
  await expect.poll(() => sending.links.every(({ socket }) => socket.destroyed)).toBe(true);
});

test('a beacon port that another program holds is named', async () => {
  const holder = createSocket('udp4');
  onTestFinished(() => void holder.close());
  await once(holder.bind(9939), 'listening');
  const core = await startWithPhones();
  expect(await core.call('phones.status')).toMatchObject({
    running: true,
    problem: expect.stringContaining('9939'),
  });
  expect((await core.waitForAlert('notice')).detail).toContain('9939');
});

test.each(realAnswers.filter((each) => !/late|badmac|pkcs1/.test(each.case)))(
  'the stand-in answers as the real app did: $case',
  async ({ sent, reply, note = '' }) => {
    const phone = makePhone({ name: 'A', address: '127.0.0.2' }, onTestFinished);
    const { port } = await phone.send({
      [MINIMAL_ID]: Buffer.alloc(5916),
      other_project: Buffer.alloc(5832),
    });
    const link = makePhone({ name: 'B', address: '127.0.0.3' }, onTestFinished).connectTo(port, '127.0.0.2');
    await expect.poll(() => link.identity).toBeDefined();
    link.socket.write(`${link.seal(sent)}\n`);
    if (note.includes('uncaught')) return expect.poll(() => phone.crashes).toHaveLength(1);
    if (reply === null) link.say({ request: 'target-translation-list', uuid: randomUUID() });
    const masked = (text = '') => text.replace(/"port":\d+/, '').replace(/\d+\.tstudio/, '');
    await expect.poll(() => masked(link.heard[0])).toBe(masked(reply ?? 'pl:null'));
  },
);
