import { expect, onTestFinished, test, vi } from 'vitest';
import type { HistoryEntry } from '../../../../main/ledgers/ledger';
import { payerOf } from '../../../../main/chains/obyte/codec/payments';
import { MAINNET } from '../../../../main/chains/obyte/networks';
import { openLedger } from '../../../../main/chains/obyte/open-ledger';
import { addressesUnder, createKeys } from '../../../../main/chains/obyte/wallet/account-keys';
import { tempDir } from '../../../support/core';
import { openInbox } from '../../../support/inbox';
import { HANG_UP } from '../../../support/obyte/hub';
import { OBYTE, STRANGER, testHub } from '../../../support/obyte/profiles';

/** The ledger as the payment path sees it, with money at the account's second address. */
async function open() {
  const hub = await testHub();
  const { context, vault, close } = await openInbox(tempDir());
  onTestFinished(close);
  const trusted = { on: () => hub.dag.witnesses };
  const ledger = openLedger(context, { vault, trusted, network: MAINNET } as never, {
    endpoints: [hub.url],
    changed: () => undefined,
  });
  onTestFinished(ledger.close);
  const wallet = ledger.wallet!;
  const account = { id: 'a', label: 'A', ...OBYTE, ...(await createKeys(MAINNET, vault).derive(0)) };
  const spender = { account, pending: [], assets: [] };
  const second = addressesUnder(vault, 0, 0)(1).address;
  hub.pay(second, 1_000_000);
  hub.confirm();
  const sign = async () =>
    wallet.sign(await wallet.prepare({ to: STRANGER, assetId: 'coin', amount: 5000n }, spender), account);
  return { hub, ledger, wallet, account, spender, second, sign };
}

test('a payment is looked up with its payer, and under the part that its payee’s history gives it', async () => {
  const { hub, wallet, second, sign } = await open();
  const signed = await sign();
  await wallet.broadcast(signed);
  hub.confirm();
  const entries: HistoryEntry[] = [];
  await wallet.syncHistory({
    account: { id: 'b', label: 'B', ...OBYTE, address: STRANGER, key: null },
    assets: [],
    cursor: undefined,
    record: (batch) => entries.push(...batch),
    forget: () => undefined,
    signal: new AbortController().signal,
  });
  expect(entries).toHaveLength(1);
  expect(await wallet.lookUp(signed.transactionId)).toMatchObject({
    transfers: expect.arrayContaining([
      { to: STRANGER, assetId: 'coin', amount: 5000n, from: second, part: entries[0].part },
    ]),
  });

  const [unit] = hub.posted;
  expect(payerOf({ ...unit, authors: [{ address: second }] })).toBeUndefined();
  expect(payerOf({ ...unit, authors: [...unit.authors, ...unit.authors] })).toBeUndefined();
});

test('the time is the hub’s, or that of the last stable unit where the hub quotes none', async () => {
  const { hub, ledger } = await open();
  hub.now = () => Date.UTC(2031, 0, 1);
  expect(await ledger.time!()).toEqual({ time: Date.UTC(2031, 0, 1), current: true });
  hub.now = () => 9e18;
  await expect(ledger.time!()).rejects.toMatchObject({ code: 'bad-reply' });
  hub.tamper = (command, answer) =>
    command.includes('get_parents') ? { error: 'unable to find parents' } : answer();
  expect(await ledger.time!()).toEqual({ time: hub.dag.lastStable().unit.timestamp * 1000, current: false });
});

test('a unit that another copy signed is found at once, at any address, unless it is too old or void', async () => {
  const { hub, ledger, wallet, account, sign } = await open();
  const ask = (more = {}) =>
    wallet.signedElsewhere!({
      account,
      own: [],
      explained: [],
      since: { time: 0 },
      cursor: undefined,
      ...more,
    });
  expect(await ask()).toBe(false);
  const before = await ledger.height();
  const signed = await sign();
  const unit = JSON.parse(signed.payload);
  const time = unit.timestamp * 1000;
  // With no push, so that only a fresh look shows it.
  hub.dag.add(unit);
  expect(await ask({ since: { height: before, time: 0 } })).toBe(true);
  expect(await ask({ since: { time: time + 5000 } })).toBe(true);
  expect(await ask({ own: [signed] })).toBe(false);
  expect(await ask({ explained: [signed.transactionId] })).toBe(false);

  hub.dag.confirm();
  const after = await ledger.height();
  const cases = [
    [{ height: before, time: time + 5000 }, true],
    [{ height: after, time: 0 }, false],
    [{ height: after + 1000, time }, true],
    [{ time: time + 999 }, true],
    [{ time: time + 1000 }, false],
  ];
  for (const [since, found] of cases) expect(await ask({ since }), JSON.stringify(since)).toBe(found);

  const loser = await sign();
  hub.dag.add(JSON.parse(loser.payload)).is_nonserial = true;
  hub.dag.confirm();
  expect(await ask({ own: [signed] })).toBe(false);

  hub.tamper = () => HANG_UP;
  await expect(ask()).rejects.toMatchObject({ code: 'hub-dropped' });
});

test('a quiet day of looks in the background costs little, and news still shows at once', async () => {
  const { hub, wallet, spender, second } = await open();
  let elapsed = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => elapsed);
  onTestFinished(() => clock.mockRestore());
  for (let look = 0; look < 2880; look++, elapsed += 30_000) await wallet.balances(spender);
  expect(JSON.stringify(hub.heard).length).toBeLessThan(400_000);
  hub.pay(second, 1);
  hub.confirm();
  await expect.poll(async () => (await wallet.balances(spender)).get('coin')).toBe(1_000_001n);
});

test('a hub that forgets a payment, or says nothing, does not end it', async () => {
  const { hub, ledger, wallet, account, sign } = await open();
  const signed = await sign();
  await wallet.broadcast(signed);
  expect(await wallet.check(signed, account)).toEqual({ state: 'pending' });
  hub.tamper = (command, answer) => (command === 'light/get_history' ? {} : answer());
  ledger.client.invalidate();
  expect(await wallet.check(signed, account)).toEqual({ state: 'unknown' });
  hub.tamper = () => HANG_UP;
  ledger.client.invalidate();
  await expect(wallet.check(signed, account)).rejects.toMatchObject({ code: 'hub-dropped' });
  hub.tamper = (_command, answer) => answer();
  hub.confirm();
  expect(await wallet.check(signed, account)).toMatchObject({ state: 'settled' });
});
