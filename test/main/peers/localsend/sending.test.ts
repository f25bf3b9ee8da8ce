import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import type { SendContent } from '../../../../shared/contract/transfers';
import { tempDir } from '../../../support/core';
import { endOf, MINIMAL_ID, listedAs, importMinimal } from '../../../support/other-apps';
import { writeTree } from '../../../support/trees';
import { meetDevice } from './setup';
import { newCertificate, sha256, startDevice, type DeviceOptions } from './stand-in-device';

function folderOf(files: Record<string, string | Buffer>) {
  const dir = writeTree(join(tempDir(), 'trip'), { ...files, empty: null });
  for (const path of Object.keys(files)) utimesSync(join(dir, path), 1e9, 1e9);
  return { kind: 'files' as const, paths: [dir] };
}

async function meet(options?: Partial<DeviceOptions>) {
  const met = await meetDevice(options);
  const { core, deviceId } = met;
  const begin = async (content: SendContent, pin?: string) =>
    (await core.call('transfers.send', { deviceIds: [deviceId], content, pin }))[0].id;
  return {
    ...met,
    begin,
    send: async (content: SendContent, pin?: string) => endOf(core, await begin(content, pin)),
  };
}

const never = () => new Promise<never>(() => {});

test.each([
  ['1.18', 'https'],
  ['1.17', 'https'],
  ['1.18', 'http'],
] as const)('%s over %s takes a part of a folder, with hashes, types and times', async (app, protocol) => {
  const { device, send } = await meet({ app, protocol });
  device.decide = (files) => files.filter(({ fileName }) => fileName !== 'trip/no.txt').map(({ id }) => id);
  const photo = Buffer.alloc(3_000_000, 'x');
  const transfer = await send(folderOf({ 'ñ🙂/photo.jpg': photo, 'no.txt': 'no', 'none.bin': '' }));

  expect(transfer).toMatchObject({ state: 'done', files: 2, bytesDone: photo.length });
  expect(Object.keys(device.saved).sort()).toEqual(['trip/none.bin', 'trip/ñ🙂/photo.jpg']);
  expect(device.saved['trip/ñ🙂/photo.jpg'].equals(photo)).toBe(true);
  expect(Object.values(device.offers[0].files)).toContainEqual({
    id: expect.stringMatching(/^[A-Za-z0-9-]+$/),
    fileName: 'trip/ñ🙂/photo.jpg',
    size: photo.length,
    fileType: 'image/jpeg',
    sha256: sha256(photo),
    hash: sha256(photo),
    metadata: { modified: '2001-09-09T01:46:40.000Z' },
  });
});

test('a text is shown there, while a lone text file and a translation are saved', async () => {
  const { core, device, send } = await meet();
  await importMinimal(core);
  expect(await send({ kind: 'text', text: 'سلام' })).toMatchObject({ state: 'done' });
  expect(await send(folderOf({ 'a.txt': 'hello' }))).toMatchObject({ state: 'done' });
  expect(await send({ kind: 'project', projectId: MINIMAL_ID })).toMatchObject({ state: 'done' });
  expect([device.texts, Object.keys(device.saved)]).toEqual([
    ['سلام'],
    ['trip/a.txt', `${MINIMAL_ID}.tstudio`],
  ]);
  expect(await send(folderOf({}))).toMatchObject({
    state: 'failed',
    reason: { message: expect.stringContaining('empty folders') },
  });
});

test('a PIN is asked for, and tried again', async () => {
  const { core, device, send } = await meet({ pin: '12 4&' });
  const { id, code } = await send(folderOf({ a: 'a' }));
  const retry = (pin: string) => core.call('transfers.retry', { id, pin }).then(() => endOf(core, id));
  expect([code, (await retry('1')).code, (await retry('12 4&')).state]).toEqual([
    'pin-needed',
    'pin-wrong',
    'done',
  ]);
  expect(device.saved).toHaveProperty(['trip/a']);
});

test('each refusal has a reason in our own words', async () => {
  const { device, send } = await meet();
  const reasons = {
    204: 'declined',
    400: 'bad-offer',
    403: 'declined',
    409: 'device-busy',
    429: 'pin-locked',
    500: 'failed-there',
  };
  for (const [status, code] of Object.entries(reasons)) {
    device.decide = () => Number(status);
    expect(await send(folderOf({ a: 'a' }))).toMatchObject({ code });
  }
});

test('a file that arrives damaged is sent again, three times in all, and then the device is set free', async () => {
  const { device, send } = await meet();
  let damaged = 2;
  device.readUpload = async (body) => (await buffer(body)).fill(damaged-- > 0 ? 'X' : 'a');
  expect(await send(folderOf({ a: 'aaa' }))).toMatchObject({ state: 'done', bytesDone: 3 });
  damaged = 3;
  expect(await send(folderOf({ a: 'aaa' }))).toMatchObject({ code: 'wrong-hash' });
  expect(device.session).toBeUndefined();
});

test.each(['a', 'bbbb'])('a file that changes to %s after it was offered stops the transfer', async (now) => {
  const { device, send } = await meet();
  const content = folderOf({ a: 'aaaa' });
  device.decide = (files) => (writeFileSync(join(content.paths[0], 'a'), now), [files[0].id]);
  expect(await send(content)).toMatchObject({ code: 'source-changed' });
  expect([device.session, device.saved]).toEqual([undefined, {}]);
});

test.each(['decide', 'readUpload'] as const)(
  'our cancel sets the device free while it hangs in %s',
  async (step) => {
    const { core, device, begin } = await meet();
    device[step] = never;
    const id = await begin(folderOf({ a: 'a' }));
    await expect
      .poll(() => device.requests.at(-1))
      .toContain(step === 'decide' ? '/prepare-upload' : '/upload');
    await expect.poll(() => device.session).toBeDefined();
    await core.call('transfers.cancel', { id });
    await expect.poll(() => device.session).toBeUndefined();
  },
);

test('closing Satchel sets the device free too', async () => {
  const { core, device, begin } = await meet();
  device.readUpload = never;
  await begin(folderOf({ a: 'a' }));
  await expect.poll(() => device.requests.at(-1)).toContain('/upload');
  await core.close();
  expect(device.session).toBeUndefined();
});

test('the receiver cancels through our server, and no other address can', async () => {
  const { core, device, desk, begin } = await meet();
  device.readUpload = never;
  const id = await begin(folderOf({ a: 'a' }));
  await expect.poll(() => device.requests.at(-1)).toContain('/upload');
  const cancel = `cancel?sessionId=${device.session!.id}`;
  await device.call(desk, cancel, undefined, { from: '127.0.0.2' });
  expect(await core.call('transfers.get', { id })).toMatchObject({ state: 'active' });
  await device.call(desk, cancel);
  expect(await endOf(core, id)).toMatchObject({ state: 'cancelled', code: 'cancelled-there' });
});

test('nothing is written to a server whose certificate is not the announced one', async () => {
  const { core, usualPort } = await meet();
  const impostor = await startDevice(
    { usualPort, alias: 'Tablet', hears: false, certificate: await newCertificate() },
    onTestFinished,
  );
  await impostor.announce({ announce: false, fingerprint: 'AB'.repeat(32) });
  const deviceIds = [(await listedAs(core, 'Tablet')).id];
  const [{ id }] = await core.call('transfers.send', {
    deviceIds,
    content: { kind: 'text', text: 'secret' },
  });
  expect(await endOf(core, id)).toMatchObject({ code: 'wrong-device' });
  expect(impostor.requests).toEqual([]);
});
