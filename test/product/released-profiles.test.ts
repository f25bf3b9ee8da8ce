import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { listMethods } from '../../shared/contract';
import { startCore, tempDir, type TestCore } from '../support/core';
import { projectRoot } from '../support/files';
import { arrivalOf, payRequest, startLinkedPair, waitForRequest } from '../support/links';
import { meet, waitForOffer, waitForTransfer } from '../support/peers';
import { importCase, projectZip, saveIn } from '../support/translations';
import { PASSWORD } from '../support/wallet';

const RELEASED = join(projectRoot, 'test/vectors/profiles');
const networkId = 'practice-eth';

/** A profile with something of everything in it. */
async function makeProfile() {
  const { asker: ana, payer: ben, askerLink: linkId } = await startLinkedPair();
  const dir = tempDir();
  const { idOfB } = await meet(ana, ben);
  await ana.call('library.import', { path: saveIn(dir, importCase('minimal')) });
  await ana.call('transfers.send', {
    deviceIds: [idOfB],
    content: { kind: 'project', projectId: 'fa_jud_text_reg' },
  });
  const { id } = await waitForOffer(ben);
  await ben.call('transfers.accept', { id });
  await waitForTransfer(ben, id, 'done');
  for (const text of ['\\v 1 A first draft.', '\\v 1 Another draft.']) {
    await ben.call('library.import', {
      path: saveIn(dir, await projectZip({ '01/01.txt': text })),
      existing: 'merge',
    });
  }

  await ben.call('wallet.faucet', { networkId });
  const paid = await ana.call('requests.askPayment', { linkId, networkId, amount: '1500', memo: 'Paid' });
  const requestId = await arrivalOf(ben, 'Paid');
  await payRequest(ben, requestId);
  await waitForRequest(ben, requestId, { state: 'done' });
  const { conversationId } = await ana.call('links.get', { linkId });
  await ana.call('inbox.send', { conversationId: conversationId!, text: 'Thank you, شكرا' });
  await expect.poll(async () => (await ben.call('inbox.search', { query: 'Thank' })).hits).toHaveLength(1);

  await ben.call('wallet.saveContact', { networkId, address: paid.address!, name: 'Ana' });
  await ben.call('wallet.importSecret', {
    networkId: 'practice-nxt',
    secret: 'a passphrase that holds only play money',
  });
  await ben.call('peers.configure', { name: 'Ben’s laptop', visibility: 'verified' });
  await ben.call('app.setTheme', { theme: 'dark' });
  await Promise.all([ana.close(), ben.close()]);
  return ben.profileDir;
}

/** What its user would miss. */
async function readProfile({ call }: TestCore) {
  await call('vault.unlock', { password: PASSWORD });
  const projects = await call('library.list');
  const [account] = await call('wallet.accounts', { networkId });
  const imported = (await call('wallet.accounts', { networkId: 'practice-nxt' })).at(-1)!;
  const [conversation] = (await call('inbox.conversations', {})).conversations;
  const { name, tag, visibility } = await call('peers.self');
  return {
    self: { name, tag, visibility, theme: (await call('app.info')).theme },
    devices: await call('peers.list'),
    transfers: await call('transfers.list'),
    projects,
    texts: await Promise.all(projects.map(({ id }) => call('library.read', { id }))),
    words: await call('vault.revealWords', { password: PASSWORD }),
    imported: await call('wallet.revealSecret', { accountId: imported.id, password: PASSWORD }),
    account,
    history: await call('wallet.history', { accountId: account.id }),
    contacts: await call('wallet.contacts', { networkId }),
    links: await call('links.list'),
    requests: await call('requests.list', {}),
    messages: await call('inbox.messages', { conversationId: conversation.id }),
  };
}

async function openCopy(dir: string) {
  const profileDir = tempDir();
  cpSync(dir, profileDir, { recursive: true });
  const packed = join(profileDir, 'satchel.db.gz');
  if (existsSync(packed)) writeFileSync(join(profileDir, 'satchel.db'), gunzipSync(readFileSync(packed)));
  return readProfile(await startCore({ profileDir, start: false }));
}

// To keep a release's profile, run this file with KEEP_PROFILE set to the name of its new folder.
test('a profile of this release opens again, whole', async () => {
  const profileDir = await makeProfile();
  const held = await openCopy(profileDir);
  expect(held).toMatchObject({
    self: { name: 'Ben’s laptop', theme: 'dark' },
    projects: [{ conflicts: 1 }, { id: 'fa_jud_text_reg' }],
    imported: { secret: 'a passphrase that holds only play money' },
    requests: { requests: [{ state: 'done', amount: '1500' }] },
    links: [{ state: 'linked' }],
  });

  if (!process.env.KEEP_PROFILE) return;
  const kept = join(RELEASED, process.env.KEEP_PROFILE);
  cpSync(profileDir, kept, {
    recursive: true,
    filter: (path) => !/^satchel\.(db|log)|last-good$/.test(basename(path)),
  });
  writeFileSync(join(kept, 'satchel.db.gz'), gzipSync(readFileSync(join(profileDir, 'satchel.db'))));
  writeFileSync(join(kept, 'expected.json'), JSON.stringify({ calls: await listMethods(), held }, null, 1));
});

test.each(readdirSync(RELEASED))('the profile and the calls of release %s still work', async (release) => {
  const expected = JSON.parse(readFileSync(join(RELEASED, release, 'expected.json'), 'utf8'));
  expect(await openCopy(join(RELEASED, release))).toMatchObject(expected.held);
  expect(await listMethods()).toEqual(expect.arrayContaining(expected.calls));
});
