import { beforeAll, describe, expect, test } from 'vitest';
import { bringTogether, dangersOf, DAY, IN_2010, networkId, startTwo, statesOf } from '../main/links/copies';
import { arrivalOf, payRequest, waitForRequest } from '../support/links';
import { meet } from '../support/peers';
import { buildRelease, hasRelease } from '../support/served';

if (!hasRelease)
  console.warn('Skipping the tests against the first release: this checkout lacks its commit.');

describe.runIf(hasRelease)('a build of the first release', () => {
  const released = { command: '' };
  // The first run installs the release's packages.
  beforeAll(() => void (released.command = buildRelease()), 600_000);

  test.each(['ana', 'ben'])('links, writes, asks and pays with this one, as %s', async (who) => {
    const { ana, ben, linkId, payerLink, anvil, ask, received } = await startTwo({ [who]: released });
    const [paid, withdrawn, rejected] = [
      await ask(ana, ben, 'paid'),
      await ask(ana, ben, 'withdrawn'),
      await ask(ana, ben, 'rejected'),
    ];
    await payRequest(ben, paid.theirs);
    await ana.call('requests.withdraw', { requestId: withdrawn.ours });
    await ben.call('requests.reject', { requestId: rejected.theirs });
    await waitForRequest(ben, paid.theirs, { state: 'done' });

    await anvil.setAutomine(false);
    await anvil.setIntervalMining({ interval: 0 });
    for (const how of ['speed-up', 'cancel'] as const) {
      const { ours, theirs } = await ask(ana, ben, how);
      const { id: paymentId, transactionId } = await payRequest(ben, theirs);
      await waitForRequest(ana, ours, { state: 'pending', transactionId });
      await ben.call('payments.confirm', {
        draftId: (await ben.call('payments.draftReplacement', { paymentId, how })).id,
      });
      await anvil.mine({ blocks: 1 });
    }
    const states = {
      paid: 'done',
      withdrawn: 'withdrawn',
      rejected: 'refused',
      'speed-up': 'done',
      cancel: 'refused',
    };
    for (const app of [ana, ben]) await expect.poll(() => statesOf(app)).toEqual(states);
    expect(await received()).toBe(2n);

    const { id } = await ana.call('requests.askAccount', { linkId, networkId });
    await ben.call('requests.shareAccount', {
      requestId: (await ben.waitForAlert('account-request')).subject,
    });
    await waitForRequest(ana, id, { state: 'done' });
    for (const [from, to, link] of [
      [ana, ben, linkId],
      [ben, ana, payerLink],
    ] as const) {
      const conversationId = (await from.call('links.get', { linkId: link })).conversationId!;
      await from.call('inbox.send', { conversationId, text: `About ${link}` });
      await expect.poll(async () => (await to.call('inbox.search', { query: link })).hits).toHaveLength(1);
    }
  });

  test('hears of the payment of a copy that was restored where the clock says 2010', async () => {
    const { ana, ben, ask, backUp, restore } = await startTwo({ ana: released });
    const { ours, theirs } = await ask(ana, ben, 'Ruth');
    const backup = await backUp(ben);
    await ben.call('requests.reject', { requestId: theirs });
    await waitForRequest(ana, ours, { state: 'refused' });
    await ben.stop();

    const copy = await restore(backup, { clock: IN_2010 });
    await bringTogether(copy, ana);
    expect(await dangersOf(copy, theirs)).toEqual(['possibly-paid']);
    await payRequest(copy, theirs);
    await waitForRequest(ana, ours, { state: 'done' });
    await ask(ana, copy, 'to the new computer');
  });

  test('hears of a payment that was made while the clock was a year slow', async () => {
    const { ana, ben, payerLink: linkId, ask, reopen } = await startTwo({ ana: released });
    const { ours, theirs } = await ask(ana, ben, 'Ruth');
    await Promise.all([ana.stop(), ben.stop()]);
    const slow = await reopen(ben, { clock: -365 * DAY });
    await payRequest(slow, theirs);
    await expect.poll(async () => (await slow.call('links.get', { linkId })).undelivered).toBeGreaterThan(0);
    await slow.stop();
    const payer = await reopen(ben);
    const asker = await reopen(ana, released);
    await meet(payer, asker);
    await waitForRequest(asker, ours, { state: 'done' });
  });

  test('leaves requests in several states, and a backup, that this one carries on with', async () => {
    const { ana, ben, linkId, ask, backUp, restore, reopen } = await startTwo({
      ana: released,
      ben: released,
    });
    const backup = await backUp(ben);
    const [paid, rejected, waiting] = [
      await ask(ana, ben, 'paid'),
      await ask(ana, ben, 'rejected'),
      await ask(ana, ben, 'waiting'),
    ];
    await payRequest(ben, paid.theirs);
    await ben.call('requests.reject', { requestId: rejected.theirs });
    await ana.call('requests.askAccount', { linkId, networkId });
    await ben.call('requests.shareAccount', {
      requestId: (await ben.waitForAlert('account-request')).subject,
    });
    const withdrawn = await ask(ana, ben, 'withdrawn');
    const states = {
      paid: 'done',
      rejected: 'refused',
      waiting: 'waiting',

      undefined: 'done',
    };
    for (const app of [ana, ben]) await expect.poll(() => statesOf(app)).toMatchObject(states);
    const theirs = await ben.call('requests.list', {});
    await ben.stop();
    await ana.call('requests.withdraw', { requestId: withdrawn.ours });
    const ours = await ana.call('requests.list', {});
    await ana.stop();

    const payer = await reopen(ben);
    expect(await payer.call('requests.list', {})).toMatchObject(theirs);
    await payer.stop();
    const asker = await reopen(ana);
    expect(await asker.call('requests.list', {})).toMatchObject(ours);
    await waitForRequest(asker, withdrawn.ours, { stillPayable: true });

    const copy = await restore(backup);
    await meet(asker, copy);
    await payRequest(copy, await arrivalOf(copy, 'waiting'));
    await waitForRequest(asker, waiting.ours, { state: 'done' });
  });
});
