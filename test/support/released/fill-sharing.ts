import { join } from 'node:path';
import { expect } from 'vitest';
import type { SendContent } from '../../../shared/contract/transfers';
import { tempDir } from '../core';
import { MINIMAL_ID } from '../other-apps';
import { meet, waitForOffer, waitForTransfer } from '../peers';
import type { Served } from '../served';
import { importCase, JUDE, projectZip, saveIn } from '../translations';
import { writeTree } from '../trees';

/** Returns the transfer's id on each side, once the receiver is asked. */
export async function offer(sender: Served, receiver: Served, content: SendContent) {
  const { idOfB } = await meet(sender, receiver);
  const [sent] = await sender.call('transfers.send', { deviceIds: [idOfB], content });
  return { sent: sent.id, received: (await waitForOffer(receiver)).id };
}

export async function deliver(sender: Served, receiver: Served, content: SendContent, skip: string[] = []) {
  const { sent, received } = await offer(sender, receiver, content);
  await receiver.call('transfers.accept', { id: received, skip });
  await waitForTransfer(sender, sent, 'done');
  return waitForTransfer(receiver, received, 'done');
}

async function failTransfer(ana: Served, ben: Served, name: string) {
  const dir = tempDir();
  const ids = await offer(ana, ben, { kind: 'files', paths: [saveIn(dir, 'first', name)] });
  saveIn(dir, 'changed since the offer', name);
  await ben.call('transfers.accept', { id: ids.received });
  await waitForTransfer(ana, ids.sent, 'failed');
  await waitForTransfer(ben, ids.received, 'failed');
  return ids;
}

export async function fillSettings({ call }: Served) {
  await call('app.setTheme', { theme: 'dark' });
  await call('vault.setAutoLock', { minutes: 45 });
  await call('localsend.configure', { pin: '4711', port: 53_999 });
}

export async function fillDevices(ana: Served, ben: Served) {
  const { idOfA, idOfB } = await meet(ana, ben);
  await ana.call('peers.verify', { deviceId: idOfB });
  await ben.waitForAlert('verify-device');
  const { code } = (await ben.call('peers.verification', { deviceId: idOfA }))!;
  await ana.call('peers.answerVerification', { deviceId: idOfB, code, matches: true });
  await ben.call('peers.answerVerification', { deviceId: idOfA, code, matches: true });
  await expect
    .poll(() => ana.call('peers.verification', { deviceId: idOfB }))
    .not.toMatchObject({
      state: 'waiting',
    });
  await ana.call('peers.update', { deviceId: idOfB, name: 'Ben’s laptop', autoAccept: true });
}

/** Transfers that have ended, in each way. */
export async function fillTransfers(ana: Served, ben: Served) {
  const dir = writeTree(tempDir(), {
    'خريطة.txt': 'a map',
    'notes/one.txt': 'one',
    'notes/unwanted.txt': 'unwanted',
    'declined.txt': 'declined',
    'cancelled.txt': 'cancelled',
  });
  const files = (...names: string[]): SendContent => ({
    kind: 'files',
    paths: names.map((name) => join(dir, name)),
  });
  await deliver(ana, ben, files('خريطة.txt', 'notes'), ['notes/unwanted.txt']);
  await deliver(ana, ben, { kind: 'text', text: 'See you at the well' });

  const declined = await offer(ana, ben, files('declined.txt'));
  await ben.call('transfers.decline', { id: declined.received });
  await waitForTransfer(ana, declined.sent, 'declined');

  const cancelled = await offer(ana, ben, files('cancelled.txt'));
  await ana.call('transfers.cancel', { id: cancelled.sent });
  await waitForTransfer(ben, cancelled.received, 'cancelled');

  await failTransfer(ana, ben, 'changing.txt');
}

/** Ben quits during the second attempt at a transfer that he had accepted, so it is certain to be unfinished. */
export async function interruptTransfer(ana: Served, ben: Served) {
  const { sent, received } = await failTransfer(ana, ben, 'unfinished.txt');
  await ana.call('transfers.retry', { id: sent });
  await waitForTransfer(ben, received, 'waiting');
  await ben.stop();
  await waitForTransfer(ana, sent, 'interrupted');
}

/** A project that came from Ana, one with every kind of change and a conflict left, and one that was removed. */
export async function fillLibrary(ana: Served, ben: Served) {
  const dir = tempDir();
  await ana.call('library.import', { path: saveIn(dir, importCase('minimal')) });
  await ana.call('library.setShared', { id: MINIMAL_ID, shared: true });
  await deliver(ana, ben, { kind: 'project', projectId: MINIMAL_ID });

  async function importJude(wording: string, existing: 'merge' | 'replace' | 'ask', manifest = {}) {
    const chunks = { '01/01.txt': `\\v 1 ${wording} one.`, '01/02.txt': `\\v 2 ${wording} two.` };
    const path = saveIn(dir, await projectZip(chunks, { finished_chunks: ['01-01'], ...manifest }));
    return (await ben.call('library.import', { path, existing }))[0];
  }
  await importJude('First', 'merge');
  await ben.call('library.undo', { changeId: (await importJude('Regretted', 'replace')).changeId! });
  await importJude('Second', 'merge');
  const { path, seen } = (await ben.call('library.conflict', { id: JUDE, at: 0 }))!;
  await ben.call('library.resolve', { id: JUDE, path, seen, text: '\\v 1 Agreed one.' });
  await importJude('Waiting', 'ask');

  const removed = await importJude('Removed', 'merge', { project: { id: 'tit', name: 'Titus' } });
  await ben.call('library.remove', { id: removed.id });
  await ben.call('library.addFile', { path: saveIn(dir, 'of his own', 'own.txt') });
}
