import { readdirSync, readFileSync, statSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { mnemonicToAccount } from 'viem/accounts';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { authKey } from '../../main/links/wire/keys';
import { startCore, type TestCore } from '../support/core';
import { arrivalOf, linkWallets, payRequest, waitForRequest } from '../support/links';
import { giveWallet, PASSWORD } from '../support/wallet';
import { createKeychain } from '../../main/vault/keychain';

const asBuffer = (data: unknown) =>
  data instanceof Uint8Array
    ? Buffer.from(data)
    : Buffer.from(typeof data === 'string' ? data : (JSON.stringify(data) ?? ''));

/** Everything that this process sends, as it is before TLS or WebSocket masking hides it. */
function tapWire() {
  const taps = [vi.spyOn(Socket.prototype, 'write'), vi.spyOn(WebSocket.prototype, 'send')];
  onTestFinished(() => taps.forEach((tap) => tap.mockRestore()));
  return () => Buffer.concat(taps.flatMap((tap) => tap.mock.calls.map(([data]) => asBuffer(data))));
}

/** Every result, error and event that a window would get. */
function tapWindow({ core }: TestCore, heard: Buffer[]) {
  const { dispatch } = core;
  core.subscribe((_, payload) => heard.push(asBuffer(payload)));
  core.dispatch = async (method, input, caller) => {
    const reply = await dispatch(method, input, caller);
    if (!method.includes('reveal')) heard.push(asBuffer(reply));
    return reply;
  };
}

function filesUnder(dir: string) {
  const paths = readdirSync(dir, { recursive: true, encoding: 'utf8' }).map((path) => join(dir, path));
  return Buffer.concat(paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path)));
}

function spellings(secret: string | Uint8Array) {
  const bytes = asBuffer(secret);
  const texts = [
    bytes.toString('hex'),
    bytes.toString('hex').toUpperCase(),
    bytes.toString('base64').replace(/.?=+$/, ''),
  ];
  if (typeof secret === 'string')
    texts.push(encodeURIComponent(secret), secret.replaceAll(' ', '+'), secret.replaceAll(' ', '","'));
  return [bytes, ...texts.map(asBuffer)];
}

test('no secret is in the log, the database, the window’s calls or on the wire', async () => {
  const wire = tapWire();
  const toWindow: Buffer[] = [];
  const ana = await startCore({ name: 'Ana' });
  const ben = await startCore({ name: 'Ben', practiceDir: ana.practiceDir });
  const secrets: (string | Uint8Array)[] = [PASSWORD, 'a mistyped password'];
  for (const core of [ana, ben]) {
    tapWindow(core, toWindow);
    const { words, seed } = await giveWallet(core);
    secrets.push(
      words,
      seed,
      authKey(createKeychain(() => seed)),
      mnemonicToAccount(words).getHdKey().privateKey!,
    );
  }

  const { linkOfA: linkId } = await linkWallets(ana, ben);
  const payees: string[] = [];
  for (const networkId of ['practice-eth', 'practice-nxt']) {
    await ben.call('wallet.faucet', { networkId });
    await expect
      .poll(async () => (await ben.call('wallet.refresh', { networkId }))[0].balances[0].amount)
      .toMatch(/^[1-9]/);
    const asked = await ana.call('requests.askPayment', {
      linkId,
      networkId,
      amount: '100000000',
      memo: networkId,
    });
    await payRequest(ben, await arrivalOf(ben, networkId));
    await waitForRequest(ana, asked.id, { state: 'done' });
    payees.push(asked.address!);
  }
  const [{ id: accountId }] = await ben.call('wallet.accounts', { networkId: 'practice-nxt' });
  secrets.push((await ben.call('wallet.revealSecret', { accountId, password: PASSWORD })).secret);
  const imported = 'an imported passphrase, long enough to be a real one';
  secrets.push(imported);
  await ben.call('wallet.importSecret', { networkId: 'practice-nxt', secret: imported });
  await ben.call('vault.backUp', { path: join(ben.downloadsDir, 'backup'), password: PASSWORD });
  // Failures are where a secret is likeliest to be repeated.
  await expect(ben.call('vault.checkPassword', { password: 'a mistyped password' })).rejects.toThrow();
  await expect(
    ben.call('wallet.checkAddress', { networkId: 'practice-eth', address: imported }),
  ).rejects.toThrow();
  await expect(ben.call('vault.restoreWords', { words: imported, password: PASSWORD })).rejects.toThrow();

  const places = {
    wire: wire(),
    window: Buffer.concat(toWindow),
    profiles: Buffer.concat([
      filesUnder(ana.profileDir),
      filesUnder(ben.profileDir),
      filesUnder(ben.downloadsDir),
    ]),
  };
  for (const [place, content] of Object.entries(places)) {
    // The taps do see things: a payee's address is public, and is in all three.
    expect(content.toString('latin1').toLowerCase(), place).toContain(payees[0].slice(2).toLowerCase());
    const found = secrets.filter((secret) =>
      spellings(secret).some((spelling) => content.includes(spelling)),
    );
    expect(found, place).toEqual([]);
  }
});
