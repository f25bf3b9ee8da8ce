import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/core';
import { waitForOffer, waitForTransfer } from '../../support/peers';
import { readTree, writeTree } from '../../support/trees';
import { deviceAt, startDevice } from './pair';
import { connectStranger, fileFrames, frame, newIdentity } from './stranger';

test('paths that leave the folder, links and doubled paths are refused unasked', async () => {
  const core = await startDevice();
  const stranger = await connectStranger(core);
  const paths = [
    '../x',
    'a/../../x',
    '/etc/x',
    'C:\\x',
    'C:/x',
    '..\\x',
    '\\\\host\\x',
    'a//b',
    '.',
    '',
    'a\0b',
    'a/'.repeat(101) + 'x',
  ];
  for (const path of paths) expect(await stranger.offer([{ path, size: 1 }]), path).toBe('bad-offer');
  expect(
    await stranger.offer([
      { path: 'a', size: 1 },
      { path: 'a', size: 2 },
    ]),
  ).toBe('bad-offer');
  expect(await stranger.offer([{ path: 'a', size: 0, link: 'elsewhere' }])).toBe('bad-message');
  expect(await stranger.offer([{ path: 'a', size: -1 }])).toBe('bad-message');
  expect(await core.call('alerts.list')).toEqual([]);
  expect(await core.call('transfers.list')).toEqual([]);
});

test('awkward names all arrive, and a link in the folder is not followed', async () => {
  const core = await startDevice();
  const outside = tempDir();
  symlinkSync(outside, join(core.downloadsDir, 'linked'));
  const long = 'é'.repeat(200);
  const arrivesAs = {
    'Part1:TheTest.txt': 'Part1_TheTest.txt',
    '<hello>.txt': '_hello_.txt',
    NUL: '_NUL',
    'aux/x.txt': '_aux/x.txt',
    'notes.': 'notes_',
    'console.txt': 'console.txt',
    'ñ🙂.png': 'ñ🙂.png',
    'photo\u202egpj.exe': 'photo_gpj.exe',
    'linked/x.txt': 'linked (2)/x.txt',
    [`${long}.txt`]: `${'é'.repeat(125)}.txt`,
  };
  const clashing = [`${long}2.txt`, 'a.txt', 'A.txt', 'e\u0301.txt', '\u00e9.txt', 'b?.txt', 'b*.txt'];
  const paths = [...Object.keys(arrivesAs), ...clashing];
  const stranger = await connectStranger(core);
  await stranger.serve(Buffer.concat(paths.map((path) => fileFrames(path))));
  await stranger.offer(paths.map((path) => ({ path, size: Buffer.byteLength(path) })));
  await core.call('transfers.accept', { id: (await waitForOffer(core)).id });
  await stranger.heard('offer-receipt');

  const names = new Map(
    Object.entries(readTree(core.downloadsDir)).map(([name, offered]) => [offered, name]),
  );
  expect([...names.keys()].sort()).toEqual(paths.sort());
  for (const [offered, name] of Object.entries(arrivesAs))
    expect(names.get(offered)?.replace(/é{123} \(2\)/, 'é'.repeat(125))).toBe(name);
  for (const offered of clashing) expect(names.get(offered)).toMatch(/\.txt$/);
  expect(readdirSync(outside)).toEqual([]);
});

test('a download that breaks its offer is stopped, both sides learn why, and nothing is kept', async () => {
  const core = await startDevice();
  const cases = [
    ['wrong-hash', fileFrames('hello', 'other')],
    ['wrong-length', fileFrames('hello, and more')],
    ['wrong-length', fileFrames('hell')],
    ['bad-data', frame(9, Buffer.from('hello'))],
    ['wrong-device', fileFrames('hello'), await newIdentity()],
  ] as const;
  for (const [code, bytes, as] of cases) {
    const stranger = await connectStranger(core);
    await stranger.serve(bytes, as);
    await stranger.offer([{ path: 'a.txt', size: 5 }]);
    const { id } = await waitForOffer(core);
    await core.call('transfers.accept', { id });
    expect((await waitForTransfer(core, id, 'failed')).reason?.code).toBe(code);
    expect((await stranger.heard('offer-stop')).reason).toBe(code);
    await expect.poll(() => readdirSync(core.downloadsDir)).toEqual([]);
  }
});

test('a file that is no translation leaves the library empty', async () => {
  const core = await startDevice();
  const stranger = await connectStranger(core);
  await stranger.serve(fileFrames('no zip'));
  await stranger.request('alert-target-translation', {
    offer_id: '1',
    size: 6,
    target_translation_id: '../en_jud_text_reg',
    package_version: 7,
    project_name: 'Jude',
    target_language_name: 'English',
    progress: 0.5,
    sha256: createHash('sha256').update('no zip').digest('hex'),
  });
  const { id } = await waitForOffer(core);
  await core.call('transfers.accept', { id });
  expect((await stranger.heard('offer-stop')).reason).toBe('not-imported');
  expect((await waitForTransfer(core, id, 'failed')).reason?.code).not.toBe('unexpected');
  expect(await core.call('library.list')).toEqual([]);
});

test('a flood of offers is refused, and leaves with its sender', async () => {
  const core = await startDevice();
  const stranger = await connectStranger(core);
  const offers = Array.from({ length: 40 }, () =>
    stranger.request('alert-text', { offer_id: randomUUID(), text: 'hi' }),
  );
  const refusals = (await Promise.all(offers)).map(({ error }) => error).filter(Boolean);
  expect(refusals).toEqual(Array(30).fill('too-many-offers'));
  await expect.poll(() => core.call('alerts.list')).toHaveLength(10);
  stranger.socket.close();
  await expect.poll(() => core.call('alerts.list')).toEqual([]);
});

test('a malformed or oversized frame closes only its own channel', async () => {
  const core = await startDevice();
  const bystander = await connectStranger(core);
  for (const [data, code] of [
    ['{"request":', 1007],
    ['[]', 1007],
    [Buffer.from('{}'), 1007],
    ['x'.repeat(2 << 20), 1009],
  ] as const) {
    const stranger = await connectStranger(core);
    stranger.socket.on('error', () => undefined).send(data);
    expect(await stranger.closed).toBe(code);
    await expect.poll(() => deviceAt(core, stranger.id)).toBeUndefined();
  }
  expect((await bystander.request('no-such-type', {})).error).toBe('unknown-request');
});

test('a download is served only to the device that was offered it, with its token', async () => {
  const core = await startDevice();
  const [offered, other] = [await connectStranger(core), await connectStranger(core)];
  const paths = [join(writeTree(tempDir(), { 'a.txt': 'private' }), 'a.txt')];
  await core.call('transfers.send', { deviceIds: [offered.id], content: { kind: 'files', paths } });
  const { offer_id } = await offered.heard('alert-files');
  expect((await other.request('files', { offer_id })).error).toBe('not-offered');
  expect((await other.request('offer-again', { offer_id })).error).toBe('not-offered');
  expect(
    (await other.request('target-translation', { target_translation_id: 'fa_jud_text_reg' })).error,
  ).toBe('not-offered');
  await other.request('offer-receipt', { offer_id });
  await other.request('offer-stop', { offer_id, reason: 'cancelled' });
  const { port, token, ...described } = (await offered.request('files', { offer_id })).context;
  expect(described).toEqual({ name: 'a.txt', size: 7 });

  const fetchAs = (identity: object, presented: string) =>
    new Promise<Buffer>((resolve) => {
      const pieces: Buffer[] = [];
      const socket = connect({ ...identity, host: '127.0.0.1', port, rejectUnauthorized: false });
      socket.write(Buffer.from(`${presented}00000001${'00'.repeat(12)}`, 'hex'));
      socket.on('data', (piece) => pieces.push(piece)).on('error', () => undefined);
      socket.on('close', () => resolve(Buffer.concat(pieces)));
    });
  expect(await fetchAs(other.identity, token)).toHaveLength(0);
  expect(await fetchAs({}, token)).toHaveLength(0);
  expect(await fetchAs(offered.identity, 'ff'.repeat(32))).toHaveLength(0);
  expect(await fetchAs(offered.identity, token)).toEqual(fileFrames('private'));

  // All bytes have gone, but "done" waits for the receipt.
  await expect
    .poll(() => core.call('transfers.get', { id: offer_id }))
    .toMatchObject({ state: 'active', bytesDone: 7 });
  await offered.request('offer-receipt', { offer_id });
  await waitForTransfer(core, offer_id, 'done');
});

test('a code is shown only when the nonce matches its commitment, and tries are limited', async () => {
  const core = await startDevice();
  const stranger = await connectStranger(core);
  const commit = () =>
    stranger.request('code-commit', { purpose: 'verify', commitment: '11'.repeat(32), bytes: '' });
  await commit();
  expect((await stranger.request('code-reveal', { nonce: '22'.repeat(32) })).error).toBe('broken-commitment');
  expect(await core.call('peers.verification', { deviceId: stranger.id })).toBeNull();
  const errors = (await Promise.all(Array.from({ length: 10 }, commit))).map(({ error }) => error);
  expect(errors.filter(Boolean)).toEqual(['busy']);
});
