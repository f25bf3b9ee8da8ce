import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestClient, http, parseEther, publicActions } from 'viem';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startAnvil } from '../../main/chains/practice/anvil';
import { runCli, startCli } from '../support/commands';
import { tempDir } from '../support/core';
import { JUDE, projectZip, saveIn } from '../support/translations';
import { readTree, writeTree } from '../support/trees';
import { PASSWORD, writeWallet } from '../support/wallet';
import { node24, userOf, windows } from './runtimes';
import { USER_NAME } from './start-wine';

const FILES = {
  'Résumé/notes 一.txt': 'one',
  'Résumé/أوراق/empty': '',
  'Résumé/large.bin': randomBytes(1_500_000).toString('hex'),
};

describe.each([node24, windows])('$name', (runtime) => {
  const { path } = runtime;

  test('is the runtime that it is meant to be', async () => {
    const script = `console.log(JSON.stringify(process.platform + ' ' + process.version.split('.')[0]))`;
    expect(await userOf(runtime).startScript(script).waitForLine()).toBe(runtime.identity);
  });

  test('keeps the profile in the home of a user whose name is not ASCII, and clears what a crash left', async () => {
    const user = userOf(runtime, { defaultProfile: true });
    const profile = join(user.home, runtime === windows ? 'AppData/Roaming' : '.config', 'Satchel/profile');
    mkdirSync(join(profile, 'satchel.db.lock'), { recursive: true });
    writeFileSync(join(profile, 'claiming'), '');
    utimesSync(join(profile, 'claiming'), 0, 0);

    await user.call('app.setTheme', { theme: 'dark' });
    expect(await user.call('app.info')).toMatchObject({ profileDir: path(profile), theme: 'dark' });
    expect(path(profile)).toContain(USER_NAME);
    expect(readdirSync(profile).filter((name) => name.startsWith('satchel.db'))).toEqual(['satchel.db']);
  });

  test('imports and exports, and Linux reads the export', async () => {
    const { dir, run } = userOf(runtime);
    const archive = saveIn(dir, await projectZip({ '01/01.txt': '\\v 1 Yuda, mtumishi é' }), 'Юда.tstudio');
    const listed = { projects: [{ id: JUDE, textFiles: 1 }] };
    expect(await run(['import', path(archive)])).toMatchObject(listed);
    expect(await run(['library'])).toMatchObject(listed);

    const [usfm, copy] = ['Юда.usfm', 'Юда 2.tstudio'].map((name) => join(dir, name));
    writeFileSync(usfm, 'an earlier export');
    for (const file of [usfm, copy]) await run(['export', JUDE, '--out', path(file)]);
    expect(readFileSync(usfm, 'utf8')).toContain('\\v 1 Yuda, mtumishi é');
    expect((await runCli(['import', copy])).result).toMatchObject(listed);
  });

  test('sends a folder to a Linux peer, which it finds by name', async () => {
    const { dir, run } = userOf(runtime);
    const [into, name] = [tempDir(), `Bureau ${randomBytes(4).toString('hex')}`];
    const peer = startCli(['receive', '--into', into, '--yes', '--once', '--port', '0', '--name', name]);
    await peer.waitForLine();
    const folder = path(join(writeTree(dir, FILES), 'Résumé'));
    expect(await run(['send', folder, '--to', name, '--wait', '90'])).toMatchObject({ files: 3 });
    expect((await peer.done).code).toBe(0);
    expect(readTree(into)).toEqual(FILES);
  });

  test('receives a folder from a Linux peer, and overwrites nothing', async () => {
    const { dir, start } = userOf(runtime);
    const into = writeTree(join(dir, 'Reçus'), { 'Résumé/notes 一.txt': 'mine' });
    const receiver = start(['receive', '--into', path(into), '--yes', '--once', '--port', '0']);
    const to = `127.0.0.1:${(await receiver.waitForLine()).port}`;
    const folder = join(writeTree(tempDir(), FILES), 'Résumé');
    expect(await runCli(['send', folder, '--to', to])).toMatchObject({ code: 0, result: { files: 3 } });
    expect(await receiver.done).toMatchObject({ code: 0, result: { files: 3 } });
    expect(readTree(into)).toEqual({
      ...FILES,
      'Résumé/notes 一.txt': 'mine',
      'Résumé/notes 一 (2).txt': 'one',
    });
    expect(readdirSync(into)).toEqual(['Résumé']);
  });

  test('a command reaches the running app, and a crash leaves no lock', async () => {
    const { call, profile, serve, start } = userOf(runtime);
    const app = await serve();
    // Only a core that serves a page can answer this.
    expect((await call('app.show')).url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect((await start(['serve']).done).result.error.code).toBe('profile-in-use');

    await app.stop('SIGKILL');
    await serve();
    const together = await Promise.all([1, 2, 3].map(() => call('app.info')));
    expect(together.map(({ profileDir }) => profileDir)).toEqual(Array(3).fill(path(profile)));
  });

  test('creates a wallet, locks and unlocks it, and has it after a restart and from a backup', async () => {
    const { call, dir, serve, start } = userOf(runtime);
    const state = async () => (await call('vault.status')).state;
    const app = await serve();
    const { draftId, words, asked } = await call('vault.newWords');
    const answers = asked.map((position: number) => words[position - 1]);
    await call('vault.create', { draftId, answers, password: PASSWORD });
    expect(await state()).toBe('unlocked');
    await call('vault.lock');
    expect(await state()).toBe('locked');
    const wrong = await start(['call', 'vault.unlock', '{"password":"not it"}']).done;
    expect(wrong.result.error.code).toBe('wrong-password');
    await call('vault.unlock', { password: PASSWORD });
    expect(await state()).toBe('unlocked');
    const backup = { path: path(join(dir, 'Sauvegardé')), password: PASSWORD };
    await call('vault.backUp', backup);

    await app.stop('SIGKILL');
    await serve();
    expect(await state()).toBe('locked');
    expect(await call('vault.revealWords', { password: PASSWORD })).toEqual(words);

    const other = userOf(runtime);
    await other.call('vault.restoreBackup', backup);
    expect(await other.call('vault.revealWords', { password: PASSWORD })).toEqual(words);
  });

  test('pays on an Ethereum chain, once', async () => {
    const anvil = await startAnvil({ dir: tempDir(), chainId: 4242 });
    onTestFinished(anvil.close);
    const chain = createTestClient({ mode: 'anvil', transport: http(anvil.url) }).extend(publicActions);
    const { call, profile, serve } = userOf(runtime);
    await writeWallet(profile);
    await serve();
    await call('vault.unlock', { password: PASSWORD });
    const network = { chainId: 4242, name: 'Workshop', symbol: 'ETH', endpoint: anvil.url };
    const { id: networkId } = await call('networks.add', network);
    const [account] = await call('wallet.accounts', { networkId });
    await chain.setBalance({ address: account.address, value: parseEther('2') });

    const to = `0x${'12'.repeat(20)}` as const;
    const amount = String(parseEther('0.5'));
    const draft = await call('payments.draft', { networkId, to, amount });
    const { transactionId } = await call('payments.confirm', { draftId: draft.id });
    expect(await call('payments.confirm', { draftId: draft.id })).toMatchObject({ transactionId });
    expect((await chain.waitForTransactionReceipt({ hash: transactionId })).status).toBe('success');
    expect(await chain.getBalance({ address: to })).toBe(parseEther('0.5'));
  });

  test('closes its database on Ctrl-C', async () => {
    const { call, profile, serve } = userOf(runtime);
    const app = await serve();
    expect(existsSync(join(profile, 'satchel.db-wal'))).toBe(true);
    await call('app.setTheme', { theme: 'dark' });
    expect(await app.stop('SIGINT')).toMatchObject({ code: 1, result: { error: { code: 'cancelled' } } });
    expect(existsSync(join(profile, 'satchel.db-wal'))).toBe(false);
  });
});

test('demo does the main job on Node 24', async () => {
  expect(await userOf(node24).run(['demo'])).toEqual({
    imported: 'en-x-practice_ferry_text_reg',
    transaction: expect.stringMatching(/^0x[0-9a-f]{64}$/),
  });
});
