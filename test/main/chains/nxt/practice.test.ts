import { hkdfSync, pbkdf2Sync, randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatAddress } from '../../../../main/chains/nxt/codec/address';
import { keysOf } from '../../../../main/chains/nxt/codec/keys';
import { nxtNetworks, practiceNxt } from '../../../../main/chains/nxt/networks';
import { bank } from '../../../../main/chains/nxt/practice/forge';
import { startCore, tempDir } from '../../../support/core';
import { COINS, startNxtUser } from '../../../support/nxt';
import { importCase, saveIn } from '../../../support/translations';
import { PASSWORD } from '../../../support/wallet';

const networkId = 'practice-nxt';

async function startPair() {
  const ana = await startNxtUser(networkId);
  const ben = await startNxtUser(networkId, { practiceDir: ana.practiceDir });
  await Promise.all([ana, ben].map(({ call }) => call('wallet.faucet', { networkId })));
  return { ana, ben };
}

test('the practice network has a genesis account and an epoch of its own', () => {
  expect(practiceNxt.genesisAccount).toBe(bank.accountId);
  expect(nxtNetworks.filter(({ epochMs }) => epochMs === practiceNxt.epochMs)).toHaveLength(1);
});

test('each network has its own key, an imported passphrase is taken as typed, and sharing one is warned of', async () => {
  const ana = await startNxtUser(networkId, { start: false });
  const passphrases = new Set<string>();
  for (const { id } of nxtNetworks) {
    const [account] = await ana.call('wallet.accounts', { networkId: id });
    const { secret } = await ana.call('wallet.revealSecret', { accountId: account.id, password: PASSWORD });
    passphrases.add(secret);
    for (const given of [secret, ana.words])
      expect(await ana.call('wallet.addressOfSecret', { networkId: id, secret: given })).toEqual({
        address: account.address,
      });
  }
  expect(passphrases.size).toBe(nxtNetworks.length);

  const add = (id: string, secret: string) => ana.call('wallet.importSecret', { networkId: id, secret });
  const clean = await add('nxt', 'nxt test alice');
  expect(clean.account.address).toBe('NXT-TWXA-55FE-CZAR-HMWD6');
  expect(clean.warnings.join()).not.toMatch(/space|same passphrase/);
  const padded = await add('nxt', 'nxt test alice ');
  expect(padded.account.address).not.toBe(clean.account.address);
  expect(padded.warnings.join()).toContain('exactly as typed');
  expect(await ana.call('wallet.revealSecret', { accountId: padded.account.id, password: PASSWORD })).toEqual(
    { secret: 'nxt test alice ' },
  );
  const twice = await add(networkId, 'nxt test alice');
  expect(twice.warnings.join()).toContain('The same passphrase is used on Nxt.');
  const draft = await ana.call('payments.draft', {
    networkId,
    accountId: twice.account.id,
    to: ana.address,
    amount: '1',
  });
  expect(draft.notes.map(({ code }) => code)).toContain('shared-passphrase');
});

test('an account’s passphrase comes from the recovery words as documented', async () => {
  const { call } = await startCore({ start: false });
  const secret = `${'abandon '.repeat(11)}about`;
  const seed = pbkdf2Sync(secret, 'mnemonic', 2048, 64, 'sha512');
  const passphrase = Buffer.from(hkdfSync('sha256', seed, '', 'satchel/nxt/nxt/0', 32)).toString('hex');
  for (const given of [secret, passphrase])
    expect(await call('wallet.addressOfSecret', { networkId: 'nxt', secret: given })).toEqual({
      address: 'NXT-FYUS-DRZ4-CBM9-F3JHW',
    });
});

test('two equal payments are two, one confirmed twice is one, and the explorer verifies them', async () => {
  const { ana, ben } = await startPair();
  const order = { networkId, to: ` ${ben.address.toLowerCase()}\n`, amount: String(5n * COINS) };
  const drafts = await Promise.all([ana.call('payments.draft', order), ana.call('payments.draft', order)]);
  expect(drafts[0]).toMatchObject({
    maxFee: String(COINS),
    transfers: [{ to: ben.address, amount: order.amount }],
  });
  const [id] = await Promise.all([...drafts, drafts[0]].map((draft) => ana.confirm(draft.id)));
  expect([await ana.refresh(), await ben.refresh()]).toEqual([988n * COINS, 1010n * COINS]);
  const paid = { direction: 'in', counterparty: ana.address, amount: order.amount, state: 'settled' };
  expect(await ben.history()).toMatchObject([paid, paid, { amount: String(1000n * COINS) }]);
  expect(await ana.history()).toHaveLength(3);

  const changed = ben.address.slice(0, -1) + (ben.address.endsWith('2') ? '3' : '2');
  await expect(ana.call('payments.draft', { ...order, to: changed })).rejects.toThrow(
    'wrong or missing character',
  );
  await expect(
    ana.call('payments.draft', { ...order, to: ben.address.replace('PLAY', 'NXT') }),
  ).rejects.toThrow('not an address on Practice Nxt');

  const passed = (...names: string[]) => names.map((what) => ({ what, passed: true }));
  const page = await ben.call('explorer.transaction', { networkId, id });
  expect(page).toMatchObject({ from: ana.address, status: 'confirmed', checks: passed('hash', 'signature') });
  const search = (query: string) => ben.call('explorer.search', { networkId, query });
  const { blocks } = await ben.call('explorer.latest', { networkId });
  expect(await search(page.facts.at(-1)!.value as string)).toMatchObject({ kind: 'transaction' });
  expect(await search(blocks[0].hash)).toMatchObject({ kind: 'block' });
  expect(await search(ben.address.toLowerCase())).toEqual({ kind: 'address', id: ben.address });
  const { facts } = await ben.call('explorer.address', { networkId, id: ben.address });
  const byNumber = await search(facts[1].value as string);
  expect((await ben.call('explorer.address', { networkId, id: byNumber.id })).address).toBe(ben.address);
  await expect(search(String(BigInt(id) ^ 1n))).rejects.toThrow('has no such transaction');
  const older = await ben.call('explorer.latest', { networkId, cursor: '1' });
  expect([older.blocks.map(({ height }) => height), older.next]).toEqual([['1', '0'], null]);
  const block = await ben.call('explorer.block', { networkId, id: page.blockId! });
  expect(block.checks).toEqual(passed('hash', 'signature', 'data'));
  expect(block.transactions.map((entry) => entry.id)).toContain(id);
  expect((await ben.call('explorer.address', { networkId, id: ben.address })).balances[0].units).toBe(
    String(1010n * COINS),
  );
  await expect(ben.call('explorer.block', { networkId, id: '999999' })).rejects.toMatchObject({
    code: 'not-found',
  });
});

test('messages of every kind arrive, also while locked, and one can be disclosed', async () => {
  const { ana, ben } = await startPair();
  const bytes = randomBytes(30_000);
  await ben.call('vault.lock');
  const drafts = [
    await ana.draftMessage(ben.address, 'Grüße 🔒'),
    await ana.draftMessage(ben.address, 'for ever', { options: { keep: 'permanent' } }),
    await ana.draftMessage(ben.address, '<b>public</b>', {
      options: { privacy: 'public', keep: 'permanent' },
    }),
    await ana.draftMessage(ben.address, 'see this', { path: saveIn(tempDir(), bytes, 'photo.jpg') }),
    await ana.draftMessage(ana.address, 'a note', { options: { keep: 'permanent' } }),
    await ana.draftMessage(ana.address, 'a long note '.repeat(100)),
  ];
  expect(drafts.map(({ maxFee }) => Number(maxFee) / 1e8)).toEqual([1, 2, 1, 3.9, 2, 1]);
  expect(drafts[0].details.map(({ value }) => value)).toEqual([
    ben.address,
    'Grüße 🔒',
    'Only you and the recipient',
    'At least 14 days',
  ]);
  expect(drafts[2].notes.map(({ code }) => code)).toContain('public');
  await expect(
    ana.draftMessage(ben.address, '語'.repeat(54), { options: { privacy: 'public', keep: 'permanent' } }),
  ).rejects.toThrow('takes 162 bytes, and Practice Nxt allows at most 160');
  const [firstId] = await Promise.all(drafts.map(({ id }) => ana.confirm(id)));
  await ben.refresh();
  await ben.call('vault.unlock', { password: PASSWORD });

  const texts = ['<b>public</b>', 'Grüße 🔒', 'for ever', 'see this'];
  await expect
    .poll(async () => (await ben.messagesWith(ana.address)).map(({ text }) => text).sort())
    .toEqual(texts);
  await expect
    .poll(async () =>
      (await ana.messagesWith(ben.address)).map(({ text, delivery }) => `${delivery} ${text}`).sort(),
    )
    .toEqual(texts.map((text) => `sent ${text}`));
  expect((await ana.messagesWith(ana.address)).map(({ text }) => text.length).sort()).toEqual([1200, 6]);
  const received = await ben.messagesWith(ana.address);
  const path = `${tempDir()}/saved`;
  await ben.call('inbox.saveFile', {
    messageId: received.find(({ file }) => file?.name === 'photo.jpg')!.id,
    path,
  });
  expect(readFileSync(path)).toEqual(bytes);

  const first = received.find(({ transaction }) => transaction?.transactionId === firstId)!;
  expect(first.notes).toEqual(['Encrypted', 'On the network 14 days']);
  const key = (await ben.call('inbox.act', { on: { messageId: first.id }, actionId: 'disclose' })).facts.at(
    -1,
  ).value;
  const cleo = await startNxtUser(networkId, { practiceDir: ana.practiceDir });
  const read = (transaction: string) =>
    cleo.call('inbox.act', {
      on: { sourceId: 'nxt' },
      actionId: 'read-disclosed',
      values: { transaction, key },
    });
  const { messages } = await cleo.call('inbox.messages', {
    conversationId: (await read(firstId)).conversationId,
  });
  expect(messages).toMatchObject([
    { text: 'Grüße 🔒', notes: [`Signed by ${ana.address}`, `To ${ben.address}`] },
  ]);
  await expect(
    read(received.find(({ text }) => text === 'for ever')!.transaction!.transactionId),
  ).rejects.toThrow('does not open this message');

  await expect(ana.draftMessage(cleo.address, 'hello')).rejects.toThrow('no key yet');
  const shown = await cleo.call('inbox.act', {
    on: { conversationId: await cleo.conversationWith(ana.address) },
    actionId: 'own-key',
  });
  await ana.confirm((await ana.draftMessage(shown.facts[1].value, 'hello')).id);
  await expect.poll(() => cleo.messagesWith(ana.address)).toMatchObject([{ text: 'hello' }]);
});

test('files are published, found, downloaded and extended', async () => {
  const { ana, ben } = await startPair();
  const dir = tempDir();
  const bytes = randomBytes(43_008);
  const publish = (source, labels = {}) =>
    ana.call('catalogue.draftPublish', { networkId, source, name: 'A file', ...labels });
  await expect(publish({ path: saveIn(dir, randomBytes(43_009)) })).rejects.toThrow(
    '43,009 bytes, and the network takes at most 43,008',
  );
  await expect(publish({ path: saveIn(dir, 'x') }, { tags: 'good ab lost' })).rejects.toThrow(
    '3 to 20 letters',
  );
  await expect(publish({ path: saveIn(dir, '') })).rejects.toThrow('empty file');

  const [project] = await ana.call('library.import', { path: saveIn(dir, importCase('minimal')) });
  const drafts = [
    await publish(
      { path: saveIn(dir, bytes, 'map.bin') },
      { name: 'Village map', description: 'Wells and gardens', tags: 'Maps, water', channel: 'Team A' },
    ),
    await publish({ projectId: project.id }, { name: 'یهودا', tags: 'bible' }),
  ];
  expect(drafts[0].notes.map(({ code }) => code)).toContain('public');
  const [mapId, bookId] = await Promise.all(drafts.map(({ id }) => ana.confirm(id)));

  const find = async (filter) => (await ben.call('catalogue.browse', { networkId, ...filter })).files;
  const found = async (filter) => (await find(filter)).map(({ id }) => id);
  for (const filter of [
    { query: 'garden' },
    { query: 'the wells AND (' },
    { tag: 'maps' },
    { channel: 'Team A' },
    { query: 'map', account: ana.address },
  ])
    expect(await found(filter), JSON.stringify(filter)).toEqual([mapId]);
  expect(await found({ query: 'یهودا' })).toEqual([bookId]);
  expect(await found({ account: ana.address })).toHaveLength(2);
  for (const filter of [{ account: ben.address }, { query: '*' }, { query: 'NAME:"' }])
    expect(await found(filter)).toEqual([]);
  expect(await ben.call('catalogue.tags', { networkId, prefix: 'Wa' })).toEqual([{ tag: 'water', count: 1 }]);

  const [map] = await find({ tag: 'maps' });
  expect(map).toMatchObject({
    check: 'exact',
    description: 'Wells and gardens',
    size: 43_008,
    publisher: ana.address,
    mine: false,
  });
  expect(readFileSync((await ben.call('catalogue.download', { networkId, id: mapId })).path!)).toEqual(bytes);
  await ben.call('catalogue.download', { networkId, id: bookId });
  expect(await ben.call('library.list')).toMatchObject([
    { id: project.id, sha256: project.sha256, sender: ana.address },
  ]);

  await ben.confirm((await ben.call('catalogue.draftExtend', { networkId, id: mapId })).id);
  expect((await find({ tag: 'maps' }))[0].keptUntil - map.keptUntil).toBe(14 * 86_400_000);
});

test('the chain outlives the profile that ran the node', async () => {
  const { ana, ben } = await startPair();
  await Promise.all([ana.close(), ben.close()]);
  const again = await startCore({ profileDir: ben.profileDir, practiceDir: ben.practiceDir });
  await again.call('wallet.faucet', { networkId });
  expect((await again.call('wallet.accounts', { networkId }))[0].balances[0].amount).toBe(
    String(2000n * COINS),
  );
});

test('a message to a mistyped key is warned of each time, and is only ever sent', async () => {
  const { ana, ben } = await startPair();
  const warnings = ({ notes }) => notes.filter(({ code }) => code === 'unused-address');
  const nobody = Buffer.from(keysOf('owned by nobody').publicKey).toString('hex');
  for (const words of ['Hello', 'Are you there?']) {
    const draft = await ana.draftMessage(nobody, words);
    expect(warnings(draft)).toMatchObject([{ level: 'warning' }]);
    await ana.confirm(draft.id);
  }
  await ana.refresh();
  await expect
    .poll(() => ana.messagesWith(nobody))
    .toMatchObject([{ delivery: 'sent' }, { delivery: 'sent' }]);
  const to = formatAddress(keysOf('owned by nobody').accountId, practiceNxt);
  expect(warnings(await ana.call('payments.draft', { networkId, to, amount: '1' }))).toHaveLength(1);

  expect(warnings(await ana.draftMessage(ben.address, 'Hello'))).toEqual([]);
  await ben.confirm((await ben.call('payments.draft', { networkId, to: ana.address, amount: 'all' })).id);
  expect(warnings(await ana.draftMessage(ben.address, 'Hello'))).toEqual([]);
});

test('after a restart, messages arrive by themselves for a profile that has used the network', async () => {
  const { ana, ben } = await startPair();
  await ben.close();
  const again = await startCore({ profileDir: ben.profileDir, practiceDir: ben.practiceDir });
  await again.call('vault.unlock', { password: PASSWORD });
  await ana.confirm((await ana.draftMessage(ben.address, 'Welcome back')).id);
  await expect
    .poll(async () => (await again.call('inbox.conversations', {})).conversations)
    .toMatchObject([{ preview: 'Welcome back' }]);

  // Having an address on it is not using it.
  const cleo = await startNxtUser(networkId);
  await cleo.close();
  const idle = await startCore({ profileDir: cleo.profileDir, practiceDir: cleo.practiceDir });
  await idle.call('vault.unlock', { password: PASSWORD });
  await idle.close();
  expect(existsSync(cleo.practiceDir)).toBe(false);
});
