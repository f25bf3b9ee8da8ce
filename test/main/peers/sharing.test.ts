import { randomBytes, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/core';
import { meet, waitForOffer, waitForTransfer } from '../../support/peers';
import { importCase } from '../../support/translations';
import { readTree, writeTree } from '../../support/trees';
import { startDevice, startPair, verify } from './pair';
import { connectStranger, fileFrames } from './stranger';

const PROJECT = 'fa_jud_text_reg';

async function pairWithProject() {
  const pair = await startPair();
  const path = join(writeTree(tempDir(), { 'jude.tstudio': importCase('minimal') }), 'jude.tstudio');
  await pair.a.call('library.import', { path });
  return pair;
}

test('an offered translation is described, fetched on acceptance and imported', async () => {
  const { a, b, send } = await pairWithProject();
  const [project] = await a.call('library.list');
  const sent = await send({ kind: 'project', projectId: PROJECT });
  const offer = await waitForOffer(b);
  expect(offer).toMatchObject({
    deviceName: a.name,
    project: { id: PROJECT, name: project.name, language: project.languageName, progress: project.progress },
  });
  expect(offer.bytes).toBeGreaterThan(500);
  expect(await b.call('library.list')).toEqual([]);

  await b.call('transfers.accept', { id: offer.id });
  await waitForTransfer(a, sent.id, 'done');
  expect(await b.call('library.list')).toMatchObject([
    { id: PROJECT, sha256: project.sha256, sender: a.name },
  ]);
  expect(await b.call('alerts.list')).toEqual([]);
  expect(readdirSync(b.downloadsDir)).toEqual([]);
});

test('only a shared project is listed and can be pulled', async () => {
  const { a, b, idOfA } = await pairWithProject();
  const pull = () => b.call('transfers.pull', { deviceId: idOfA, projectId: PROJECT });
  expect(await b.call('peers.shared', { deviceId: idOfA })).toEqual([]);
  await expect(pull()).rejects.toMatchObject({ code: 'not-offered' });

  await a.call('library.setShared', { id: PROJECT, shared: true });
  expect(await b.call('peers.shared', { deviceId: idOfA })).toMatchObject([{ id: PROJECT }]);
  await pull();
  await expect.poll(() => b.call('library.list')).toMatchObject([{ id: PROJECT }]);
});

test('a folder arrives with its empty folders and times, without its links, beside what was there', async () => {
  const { a, b, send } = await startPair();
  const big = randomBytes(700_000);
  const source = writeTree(tempDir(), {
    'w/a.txt': 'new',
    'w/in/big.bin': big,
    'w/empty': null,
    'w/zero': '',
    secret: 's',
  });
  symlinkSync(join(source, 'secret'), join(source, 'w/link'));
  const old = new Date('1999-03-04T05:06:07.089+09:00');
  for (const path of ['w/a.txt', 'w/empty', 'w/in', 'w']) utimesSync(join(source, path), old, old);
  writeTree(b.downloadsDir, { 'w/a.txt': 'mine' });

  const sent = await send([join(source, 'w')]);
  const offer = await waitForOffer(b);
  await b.call('transfers.accept', { id: offer.id });
  expect(await waitForTransfer(a, sent.id, 'done')).toMatchObject({ files: 3, bytes: 700_003, leftOut: 1 });

  const at = (path: string) => join(b.downloadsDir, path);
  expect(readdirSync(at('w')).sort()).toEqual(['a (2).txt', 'a.txt', 'empty', 'in', 'zero']);
  expect(readTree(at('w'))).toMatchObject({ 'a.txt': 'mine', 'a (2).txt': 'new', zero: '' });
  expect(readFileSync(at('w/in/big.bin')).equals(big)).toBe(true);
  for (const path of ['w/a (2).txt', 'w/empty', 'w/in', 'w']) expect(statSync(at(path)).mtime).toEqual(old);
  expect(await b.call('transfers.get', { id: offer.id })).toMatchObject({ state: 'done', path: at('w') });
  await expect.poll(() => readdirSync(b.downloadsDir)).toEqual(['w']);
});

test('the receiver looks inside an offer and takes part of it', async () => {
  const { a, b, send } = await startPair();
  const source = writeTree(tempDir(), {
    'w/keep.txt': '12',
    'w/no.txt': '1',
    'w/no/x': '123',
    'w/note': '1234',
  });
  const sent = await send([join(source, 'w')]);
  const { id } = await waitForOffer(b);
  expect((await b.call('transfers.browse', { id })).items).toEqual([
    { path: 'w', name: 'w', isFolder: true, files: 4, bytes: 10 },
  ]);
  expect(await b.call('transfers.browse', { id, folder: 'w', limit: 1 })).toMatchObject({
    total: 4,
    items: [{ path: 'w/no' }],
  });
  await expect(b.call('transfers.accept', { id, skip: ['w'] })).rejects.toMatchObject({
    code: 'nothing-chosen',
  });

  await b.call('transfers.accept', { id, skip: ['w/no', 'w/no.txt'] });
  expect(await waitForTransfer(a, sent.id, 'done')).toMatchObject({ files: 2, bytes: 6 });
  expect(readTree(join(b.downloadsDir, 'w'))).toEqual({ 'keep.txt': '12', note: '1234' });
});

test('a text goes to several devices, and is kept only by the one that accepts', async () => {
  const { a, b, idOfB } = await startPair();
  const c = await startDevice();
  const { idOfB: idOfC } = await meet(a, c);
  const text = '<b>سلام</b>\nsecond line';
  const [toB, toC] = await a.call('transfers.send', {
    deviceIds: [idOfB, idOfC],
    content: { kind: 'text', text },
  });
  await b.call('transfers.accept', { id: (await waitForOffer(b)).id });
  await c.call('transfers.decline', { id: (await waitForOffer(c)).id });
  await waitForTransfer(a, toB.id, 'done');
  expect((await waitForTransfer(a, toC.id, 'declined')).reason?.code).toBe('declined');
  expect(await b.call('transfers.list')).toMatchObject([{ state: 'done', text }]);
  expect(await c.call('transfers.list')).toMatchObject([{ state: 'declined', text: null }]);
});

test('a withdrawn offer leaves the alerts, and a retry asks again', async () => {
  const { a, b, send } = await startPair();
  const sent = await send([join(writeTree(tempDir(), { 'a.txt': 'a' }), 'a.txt')]);
  const { id } = await waitForOffer(b);
  await a.call('transfers.cancel', { id: sent.id });
  expect((await waitForTransfer(b, id, 'cancelled')).reason?.code).toBe('cancelled-there');
  expect(await b.call('alerts.list')).toEqual([]);
  await expect(b.call('transfers.accept', { id })).rejects.toMatchObject({ code: 'offer-gone' });

  await a.call('transfers.retry', { id: sent.id });
  await b.call('transfers.accept', { id: (await waitForOffer(b)).id });
  await waitForTransfer(a, sent.id, 'done');
  await a.call('transfers.clear', {});
  expect(await a.call('transfers.list')).toEqual([]);
});

test('a file that changes after it was offered is sent only after both users have agreed again', async () => {
  const { a, b, send } = await startPair();
  const source = writeTree(tempDir(), { 'a.txt': 'first' });
  const sent = await send([join(source, 'a.txt')]);
  const { id } = await waitForOffer(b);
  writeTree(source, { 'a.txt': 'second' });
  await b.call('transfers.accept', { id });
  expect((await waitForTransfer(a, sent.id, 'failed')).reason?.code).toBe('source-changed');
  expect((await waitForTransfer(b, id, 'failed')).reason?.code).toBe('source-changed');

  const attempts: string[] = [];
  a.on('transfers.moved', ({ state }) => attempts.push(state));
  await b.call('transfers.retry', { id });
  await expect.poll(() => attempts).toEqual(['preparing', 'failed']);

  await a.call('transfers.retry', { id: sent.id });
  expect(await waitForOffer(b)).toMatchObject({ id, sourceChanged: true, bytes: 6 });
  await b.call('transfers.accept', { id });
  await waitForTransfer(a, sent.id, 'done');
  expect(readTree(b.downloadsDir)).toEqual({ 'a.txt': 'second' });
});

test('only a verified device can be auto-accepted; 2,500 files then arrive unasked', async () => {
  const pair = await startPair();
  const { a, b, idOfA, send } = pair;
  const allow = () => b.call('peers.update', { deviceId: idOfA, autoAccept: true });
  await expect(allow()).rejects.toMatchObject({ code: 'unverified' });
  await verify(pair);
  await allow();
  const tree = Object.fromEntries(
    Array.from({ length: 2500 }, (_, n) => [`many/${n % 7}/${n}.txt`, `file ${n}`]),
  );
  const sent = await send([join(writeTree(tempDir(), tree), 'many')]);
  await waitForTransfer(a, sent.id, 'done');
  expect(readTree(b.downloadsDir)).toEqual(tree);
});

test('a missing source fails with its path, and the receiver hears nothing', async () => {
  const { a, b, send } = await startPair();
  const path = join(tempDir(), 'absent.txt');
  expect((await waitForTransfer(a, (await send([path])).id, 'failed')).reason?.message).toContain(path);
  expect(await b.call('transfers.list')).toEqual([]);
});

test('after a lost receipt, what the user sends again is fetched where it is gone, and not doubled', async () => {
  const core = await startDevice();
  const sender = await connectStranger(core);
  const [entries, offerId] = [['kept.txt', 'gone.txt'].map((path) => ({ path, size: 4 })), randomUUID()];
  async function deliver(...contents: string[]) {
    await sender.serve(Buffer.concat(contents.map((content) => fileFrames(content))));
    await sender.offer(entries, offerId);
    const { id } = await waitForOffer(core);
    await core.call('transfers.accept', { id });
    return waitForTransfer(core, id, 'done');
  }
  await deliver('kept', 'gone');
  rmSync(join(core.downloadsDir, 'gone.txt'));

  await sender.offer(entries, offerId, true);
  expect(await core.call('transfers.list')).toMatchObject([{ state: 'done' }]);
  expect(await deliver('gone')).toMatchObject({ bytesResumed: 4 });
  expect(readTree(core.downloadsDir)).toEqual({ 'kept.txt': 'kept', 'gone.txt': 'gone' });
});
