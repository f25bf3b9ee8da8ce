import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCore, tempDir } from '../../support/core';
import {
  arrivalOf,
  linkState,
  payRequest,
  reopen,
  waitForRequest,
  withClockAhead,
} from '../../support/links';
import { OBYTE, profileOn, testHub } from '../../support/obyte/profiles';
import { PASSWORD } from '../../support/wallet';
import { statesOf } from './copies';

/** Two wallets that never come near each other, and are linked through a hub. */
async function startApart() {
  const hub = await testHub();
  const [ana, ben] = await Promise.all([profileOn(hub), profileOn(hub, { funds: 1_000_000 })]);
  const { id: linkId, url } = await ana.call('links.invite', { carrierIds: ['obyte'] });
  const { id: payerLink } = await ben.call('links.join', { url: url! });
  await ben.call('links.answer', { linkId: payerLink, accept: true });
  await ana.waitForAlert('link');
  await ana.call('links.answer', { linkId, accept: true });
  await expect.poll(() => linkState(ben, payerLink)).toBe('linked');
  const path = join(tempDir(), 'wallet.backup');
  return {
    hub,
    ana,
    ben,
    ask: async (memo: string, terms = {}) =>
      (await ana.call('requests.askPayment', { ...OBYTE, linkId, amount: '5000', memo, ...terms })).id,
    backUp: () => ben.call('vault.backUp', { path, password: PASSWORD }),
    async restore() {
      const copy = await startCore();
      await copy.call('peers.configure', { visibility: 'off' });
      await copy.call('vault.restoreBackup', { path, password: PASSWORD });
      return copy;
    },
  };
}

test('through a hub, a withdrawal is heard of, and copies learn what was paid, withdrawn and asked', async () => {
  const { hub, ana, ben, ask, backUp, restore } = await startApart();
  const [paid, withdrawn] = [await ask('paid'), await ask('withdrawn')];
  await arrivalOf(ben, 'withdrawn');
  const first = await arrivalOf(ben, 'paid');
  await backUp();
  await payRequest(ben, first);
  hub.confirm();
  await ana.call('requests.withdraw', { requestId: withdrawn });
  await waitForRequest(ana, withdrawn, { state: 'withdrawn', stillPayable: false });
  const third = await ask('third');
  const requestId = await arrivalOf(ben, 'third');
  await waitForRequest(ana, paid, { state: 'done' });
  await ben.close();

  const copy = await restore();
  await expect.poll(() => statesOf(copy)).toEqual({ paid: 'done', withdrawn: 'withdrawn', third: 'waiting' });
  const draft = await copy.call('requests.draft', { requestId: await arrivalOf(copy, 'third') });
  expect(draft.notes.map(({ code }) => code)).not.toContain('possibly-paid');
  await copy.call('payments.confirm', { draftId: draft.id });
  hub.confirm();
  await waitForRequest(ana, third, { state: 'done' });
  await copy.close();

  // A slow hub leaves the warning to the look at the account.
  const old = await reopen(ben);
  const outcome = await old.call('requests.draft', { requestId }).then(
    ({ notes }) => notes[0].code,
    ({ code }) => code,
  );
  expect(['request-done', 'possibly-paid']).toContain(outcome);
  await waitForRequest(old, requestId, { state: 'done', paidElsewhere: true });
});

test('a request that lay at the hub is not expired by a clock that is a day fast', async () => {
  const { hub, ana, ben, ask } = await startApart();
  await expect.poll(() => hub.mail.stored.size).toBe(0);
  await ben.call('vault.lock');
  await ask('an hour', { expiresInSeconds: 3600 });
  await expect.poll(() => hub.mail.stored.size).toBe(1);
  await ana.close();
  const { now } = Date;
  hub.now = () => now();
  await withClockAhead(86_400_000, async () => {
    await ben.call('vault.unlock', { password: PASSWORD });
    expect(await ben.call('requests.get', { requestId: await arrivalOf(ben, 'an hour') })).toMatchObject({
      state: 'waiting',
    });
  });
});
