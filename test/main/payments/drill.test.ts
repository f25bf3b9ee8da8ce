import { join } from 'node:path';
import fc from 'fast-check';
import { parseEther } from 'viem';
import { expect, onTestFinished, test } from 'vitest';
import { reachProfile } from '../../../app/host/reach-profile';
import { startAnvil } from '../../../main/chains/practice/anvil';
import { createClient } from '../../../shared/contract/client';
import { startCli } from '../../support/commands';
import { tempDir } from '../../support/core';
import { anvilClient, startRelay } from '../../support/ethereum';
import { PASSWORD, writeWallet } from '../../support/wallet';
import { someAddress } from './payer';

const networkId = 'sepolia';
const SEND = 'eth_sendRawTransaction';
const RECEIPT = 'eth_getTransactionReceipt';

/** Each step from Confirm to settled, told by what the payer asks its node at that moment. */
const STEPS = [
  { name: 'before signing', method: 'eth_getTransactionCount', when: 'unheard' },
  { name: 'while signing and saving', method: 'eth_getTransactionCount', when: 'answered' },
  { name: 'saved but not sent', method: SEND, when: 'unheard' },
  { name: 'sent, and the reply lost', method: SEND, when: 'unanswered' },
  { name: 'sent and answered', method: SEND, when: 'answered' },
  { name: 'waiting for a block', method: RECEIPT, when: 'unanswered' },
  { name: 'while settling', method: RECEIPT, when: 'answered', buried: true },
];

// DRILL_RUNS=70 goes through every step ten times, with other delays and mishaps each time.
const RUNS = Number(process.env.DRILL_RUNS ?? STEPS.length);
const mishaps = fc.noBias(
  fc.record({ delayMs: fc.nat(15), nodeForgets: fc.boolean(), lostReplies: fc.nat(2) }),
);

async function launch(profile: string) {
  const command = startCli(['serve'], { profile });
  await command.waitForLine();
  const { transport } = (await reachProfile(profile, { start: true }))!;
  const { call } = createClient({
    ...transport,
    invoke: (method, input) => transport.invoke(method, input, PASSWORD),
  });
  return { call, kill: () => command.stop('SIGKILL') };
}

test('killed at any step, the payer pays once and loses nothing', { timeout: RUNS * 60_000 }, async () => {
  const anvil = await startAnvil({ dir: tempDir(), chainId: 11155111 });
  onTestFinished(anvil.close);
  const chain = anvilClient(anvil.url);
  await chain.setAutomine(false);
  const relay = await startRelay(anvil.url);
  onTestFinished(relay.close);
  const profile = join(tempDir(), 'profile');
  await writeWallet(profile);

  let app = await launch(profile);
  await app.call('vault.unlock', { password: PASSWORD });
  const [{ id: accountId, address }] = await app.call('wallet.accounts', { networkId });
  await chain.setBalance({ address, value: parseEther('100') });
  await app.call('networks.setEndpoints', { networkId, endpoints: [relay.url] });
  await app.call('networks.turn', { networkId, on: true });
  const tally = { paidAfterRestart: 0, neverSigned: 0 };

  for (const [run, { delayMs, nodeForgets, lostReplies }] of fc.sample(mishaps, RUNS).entries()) {
    const step = STEPS[run % STEPS.length];
    const what = `run ${run}, killed ${step.name}`;
    const order = { networkId, to: someAddress(), amount: '1000' };
    const sent = new Set<string>();
    const victim = app;
    let { id: draftId } = await app.call('payments.draft', order);

    let isOver = false;
    await new Promise((killed, failed) => {
      relay.tamper = async ({ method, params }, forward) => {
        if (method === SEND) sent.add(params[0]);
        if (isOver) return 'hang-up';
        const isDue =
          method === step.method && (method !== 'eth_getTransactionCount' || params[1] === 'pending');
        const reply = isDue && step.when === 'unheard' ? undefined : await forward();
        if (method === SEND && step.buried) await chain.mine({ blocks: 3 });
        if (!isDue) return reply;
        isOver = true;
        if (step.when === 'answered') setTimeout(() => killed(victim.kill()), delayMs);
        else killed(await victim.kill());
        return reply ?? 'hang-up';
      };
      victim.call('payments.confirm', { draftId }).catch((error) => isOver || failed(error));
    });

    if (nodeForgets) await chain.request({ method: 'anvil_dropAllTransactions' });
    let toLose = lostReplies;
    relay.tamper = async ({ method, params }, forward) => {
      if (method === SEND) sent.add(params[0]);
      const reply = await forward();
      return method === SEND && toLose-- > 0 ? 'hang-up' : reply;
    };
    app = await launch(profile);

    // The user presses Confirm again, and starts over only if Satchel says that it has no such payment.
    const again = await app.call('payments.confirm', { draftId }).catch((error) => error);
    if (again.code === 'draft-gone') {
      expect(sent.size, `${what}: sent, but not on record`).toBe(0);
      ({ id: draftId } = await app.call('payments.draft', order));
      await app.call('payments.confirm', { draftId });
    }
    tally[again.code === 'draft-gone' ? 'neverSigned' : 'paidAfterRestart']++;

    async function stateAfterABlock() {
      await chain.mine({ blocks: 1 });
      await app.call('wallet.refresh', { networkId });
      return (await app.call('payments.get', { paymentId: draftId })).state;
    }
    await expect.poll(stateAfterABlock, { message: what }).toBe('settled');
    expect(sent.size, what).toBe(1);
    expect(await chain.getBalance({ address: order.to }), what).toBe(1000n);
    expect(await chain.getTransactionCount({ address, blockTag: 'pending' }), what).toBe(run + 1);
    expect((await app.call('wallet.history', { accountId, search: order.to })).items, what).toMatchObject([
      { state: 'settled' },
    ]);
    if (process.env.DRILL_RUNS) console.log(`${what}: paid once`);
  }
  expect(tally.neverSigned).toBeGreaterThan(0);
  expect(tally.paidAfterRestart).toBeGreaterThan(0);
  if (process.env.DRILL_RUNS) console.log(`${RUNS} runs, each paid once:`, tally);
});
