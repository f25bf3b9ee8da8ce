import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ENGLISH, setLanguage } from '../../../../shared/messages/language';
import { PSEUDO_LANGUAGE } from '../../../../shared/messages/pseudo-language';
import { acceptOffer, endOf } from '../../../support/other-apps';
import { importCase } from '../../../support/translations';
import { readTree } from '../../../support/trees';
import { meetDevice } from './setup';
import type { DeviceOptions, StandInDevice } from './stand-in-device';

type Files = Parameters<StandInDevice['offer']>[1];

async function accepted(
  files: Files,
  { skip, ...options }: Partial<DeviceOptions> & { skip?: string[] } = {},
) {
  const met = await meetDevice(options);
  const answer = met.device.offer(met.desk, files);
  const id = await acceptOffer(met.core, skip);
  const { json: grant } = await answer;
  const upload = async (index: number, content = files[index][1]) =>
    (await met.device.upload(met.desk, grant, index, content)).status;
  return { ...met, id, grant, upload, saved: () => readTree(met.core.downloadsDir) };
}

/** Resolves once the first half of a file has arrived. */
async function halfUploaded() {
  const session = await accepted([['big.bin', 'abcdefgh']]);
  const { core, device, desk, grant, id } = session;
  const upload = await device.begin(desk, device.uploadPath(grant, 0));
  upload.outgoing.write('abcd');
  await expect.poll(async () => (await core.call('transfers.get', { id })).bytesDone).toBe(4);
  return { ...session, ...upload };
}

test.each(['1.17', '1.18'] as const)(
  '%s: the part of a folder that was taken arrives, under safe names',
  async (app) => {
    const metadata = { modified: '2026-01-02T03:04:05.678901234+02:00' };
    const files: Files = [
      ['notes/a.txt', 'hello', { metadata, fileType: 'text/plain' }],
      ['notes/private/b.txt', 'no'],
      ['photo.jpg', 'one', { fileType: 'image/jpeg', preview: 'AAAA' }],
      ['photo.jpg', 'two'],
      ['Part1:Test.txt', ''],
    ];
    const { core, id, grant, upload, saved } = await accepted(files, { app, skip: ['notes/private'] });
    expect(Object.keys(grant.files)).toEqual(['0', '2', '3', '4']);
    expect([grant.sessionId, ...Object.values(grant.files)].join('')).toMatch(/^[A-Za-z0-9-]+$/);
    expect(await Promise.all([upload(4), upload(2)])).toEqual([200, 200]);
    expect(await Promise.all([upload(3), upload(0)])).toEqual([200, 200]);

    expect(await endOf(core, id)).toMatchObject({ state: 'done', files: 4, bytes: 11 });
    await expect.poll(() => Object.values(saved()).sort()).toEqual(['', 'hello', 'one', 'two']);
    expect(Object.keys(saved()).join()).not.toContain(':');
    expect(statSync(join(core.downloadsDir, 'notes/a.txt')).mtime).toEqual(
      new Date('2026-01-02T01:04:05.678Z'),
    );
  },
);

test.each([
  ['utimes', 'EPERM', 200, { 'a.txt': 'hello' }],
  ['datasync', 'EINVAL', 200, { 'a.txt': 'hello' }],
  ['datasync', 'EIO', 500, {}],
] as const)('a disk that answers %s with %s gives %i', async (method, code, status, files) => {
  const metadata = { modified: '2026-01-02T03:04:05Z' };
  const { upload, saved } = await accepted([['a.txt', 'hello', { metadata }]]);
  const anyFile = await open(process.execPath);
  await anyFile.close();
  const refusal = vi
    .spyOn(Object.getPrototypeOf(anyFile), method)
    .mockRejectedValue(Object.assign(new Error(code), { code }));
  onTestFinished(() => refusal.mockRestore());
  expect(await upload(0)).toBe(status);
  expect(refusal).toHaveBeenCalled();
  await expect.poll(saved).toEqual(files);
});

test.each(['text/plain', 'text'])(
  'a message of type %s is shown, and nothing is uploaded',
  async (fileType) => {
    const { core, device, desk } = await meetDevice();
    const answer = device.offer(desk, [['1234.txt', 'سلام <b>', { fileType, preview: 'سلام <b>' }]]);
    const id = await acceptOffer(core);
    expect(await answer).toEqual({ status: 204, json: undefined });
    expect(await endOf(core, id)).toMatchObject({ state: 'done', kind: 'text', text: 'سلام <b>' });
  },
);

test('a device with encryption turned off sends to the same port in plain HTTP', async () => {
  const { core, device, desk } = await meetDevice({ protocol: 'http' });
  const plain = { ...desk, protocol: 'http' };
  const content = 'abc'.repeat(500_000);
  const [{ json: grant }] = await Promise.all([device.offer(plain, [['a.txt', content]]), acceptOffer(core)]);
  expect(await device.upload(plain, grant, 0, content)).toEqual({ status: 200, json: undefined });
  expect(readTree(core.downloadsDir)).toEqual({ 'a.txt': content });
});

test('a translation that comes as a file is offered for import', async () => {
  const { core, upload } = await accepted([['jude.tstudio', importCase('minimal')]]);
  await upload(0);
  expect((await core.waitForAlert('library-import')).title).toContain('jude.tstudio');
  expect(await core.call('library.list')).toEqual([]);
});

test('an offer that waits makes us busy, and ends by a decline, a hang-up or a cancel', async () => {
  const { core, device, desk } = await meetDevice();
  const waiting = async () => (await core.waitForAlert('offer')).subject;
  const declined = device.offer(desk, [['a', 'a']]);
  const first = await waiting();
  expect(await device.offer(desk, [['b', 'b']])).toMatchObject({ status: 409 });
  await core.call('transfers.decline', { id: first });
  expect(await declined).toMatchObject({ status: 403 });

  void device.offer(desk, [['c', 'c']]);
  const second = await waiting();
  expect(await device.call(desk, 'cancel')).toMatchObject({ status: 200 });
  expect(await endOf(core, second)).toMatchObject({ code: 'cancelled-there' });

  const { outgoing } = await device.begin(desk, 'prepare-upload');
  outgoing.end(JSON.stringify({ info: device.info, files: { d: { id: 'd', fileName: 'd', size: 1 } } }));
  const third = await waiting();
  outgoing.destroy();
  expect(await endOf(core, third)).toMatchObject({ code: 'cancelled-there' });
  expect(await core.call('alerts.list')).toEqual([]);
});

test('a PIN is demanded, and three wrong ones shut that address out', async () => {
  const { core, device, desk } = await meetDevice();
  await expect(core.call('localsend.configure', { pin: 'a&b' })).rejects.toThrow('letters, digits');
  await core.call('localsend.configure', { pin: '4711' });
  const tryPin = async (query: string) =>
    (await device.offer(desk, [['m.txt', 'hi', { fileType: 'text', preview: 'hi' }]], query)).status;
  expect([await tryPin(''), await tryPin('?pin=1'), await tryPin(''), await tryPin('?pin=2')]).toEqual([
    401, 401, 401, 401,
  ]);
  expect(await core.call('alerts.list')).toEqual([]);
  expect((await Promise.all([tryPin('?pin=4711'), acceptOffer(core)]))[0]).toBe(204);
  expect([await tryPin('?pin=3'), await tryPin('?pin=4711')]).toEqual([401, 429]);
});

test('a token works once, and only from the address that made the offer', async () => {
  const { device, desk, grant, upload, saved } = await accepted([
    ['a', 'aa'],
    ['b', 'bb'],
  ]);
  const statusOf = async (reply: Promise<{ status: number }>) => (await reply).status;
  expect(await statusOf(device.call(desk, `upload?sessionId=${grant.sessionId}&fileId=0`, 'aa'))).toBe(400);
  expect(await statusOf(device.upload(desk, { ...grant, files: { 0: grant.files[1] } }, 0, 'aa'))).toBe(403);
  expect(await statusOf(device.upload(desk, { ...grant, sessionId: 'other' }, 0, 'aa'))).toBe(403);
  expect(await statusOf(device.upload(desk, grant, 0, 'aa', '127.0.0.2'))).toBe(403);
  await device.call(desk, `cancel?sessionId=${grant.sessionId}`, undefined, { from: '127.0.0.2' });
  await device.call(desk, 'cancel?sessionId=other');
  expect(saved()).toEqual({});
  expect([await upload(0), await upload(0), await upload(1), await upload(1)]).toEqual([200, 403, 200, 403]);
  expect(saved()).toEqual({ a: 'aa', b: 'bb' });
});

test.each([
  ['1.18', 'shorter', 'abc'],
  ['1.18', 'longer', 'x'.repeat(3_000_000)],
  ['1.17', 'longer', 'abcde'],
] as const)('%s: a body %s than announced is not kept, and the other files are', async (app, _, body) => {
  const { core, id, upload, saved } = await accepted(
    [
      ['bad', 'abcd'],
      ['good', 'ok'],
    ],
    { app },
  );
  expect([await upload(0, body), await upload(0), await upload(1)]).toEqual([500, 403, 200]);
  expect(await endOf(core, id)).toMatchObject({ state: 'failed', code: 'wrong-length' });
  expect(saved()).toEqual({ good: 'ok' });
});

test.each(['1.17', '1.18'] as const)('%s: a damaged file may be sent three times in all', async (app) => {
  const { core, id, upload, saved } = await accepted(
    [
      ['mended', 'abcd'],
      ['lost', 'abcd'],
    ],
    { app },
  );
  expect([await upload(0, 'abcX'), await upload(0, 'abcX'), await upload(0)]).toEqual([422, 422, 200]);
  for (const status of [422, 422, 422, 403]) expect(await upload(1, 'abcX')).toBe(status);
  expect(await endOf(core, id)).toMatchObject({ state: 'failed', code: 'wrong-hash' });
  expect(saved()).toEqual({ mended: 'abcd' });
});

test('a malformed, escaping or oversized offer is refused with its cause, and asks nobody', async () => {
  const { core, device, desk } = await meetDevice();
  const refusal = (cause: string) => ({ status: 400, json: { message: expect.stringContaining(cause) } });
  for (const name of ['../a', 'a/../../b', '/etc/a', 'C:\\a', '..\\a']) {
    expect(await device.offer(desk, [[name, 'a']])).toEqual(refusal('leaves the folder'));
  }
  expect(await device.offer(desk, [])).toEqual(refusal('no files'));
  expect(await device.offer(desk, [['a', 'a', { size: -1 }]])).toEqual(refusal('size'));
  expect(await device.offer(desk, [['a', '', { fileType: 'text', preview: 'a'.repeat(100_001) }]])).toEqual(
    refusal('longer than'),
  );
  expect(await device.call(desk, 'prepare-upload', '{"info":')).toEqual(refusal('not one that LocalSend'));
  expect(await device.call(desk, 'prepare-upload', ' '.repeat(32_000_001))).toEqual(
    refusal('larger than 32 MB'),
  );
  expect(await device.call(desk, 'register', '[]')).toEqual(refusal('device object'));
  expect([await core.call('alerts.list'), readTree(core.downloadsDir)]).toEqual([[], {}]);
});

test('a sender is refused in English, whatever this user’s language', async () => {
  const { device, desk } = await meetDevice();
  onTestFinished(() => setLanguage(ENGLISH));
  setLanguage(PSEUDO_LANGUAGE);
  expect((await device.offer(desk, [['../a', 'a']])).json.message).toContain('leaves the folder');
  expect((await device.offer(desk, [['a', 'a', { size: -1 }]])).json.message).toContain(
    'not one that LocalSend',
  );
});

test('our cancel stops the upload, and is told to the sender’s server', async () => {
  const { core, device, id, grant, reply, saved } = await halfUploaded();
  await core.call('transfers.cancel', { id });
  expect(await reply).toMatchObject({ status: 500 });
  await expect
    .poll(() => device.requests)
    .toContain(`POST /api/localsend/v2/cancel?sessionId=${grant.sessionId}`);
  await expect.poll(saved).toEqual({});
});

test.each([
  ['cancelled-there', true],
  ['connection-lost', false],
])('an upload that breaks off ends as %s, and leaves nothing', async (code, saysCancel) => {
  const { core, device, desk, id, grant, outgoing, saved } = await halfUploaded();
  if (saysCancel) await device.call(desk, `cancel?sessionId=${grant.sessionId}`);
  outgoing.destroy();
  expect(await endOf(core, id)).toMatchObject({ code });
  await expect.poll(saved).toEqual({});
});
