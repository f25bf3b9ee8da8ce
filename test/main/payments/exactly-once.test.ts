import { parseEther, parseGwei } from 'viem';
import { mnemonicToAccount } from 'viem/accounts';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BRD, codesOf, DEPTH, ether, networkId, someAddress, useMainnet } from './payer';

const { chain, bury, mint, startPayer } = useMainnet();
const SEND = 'eth_sendRawTransaction';
const inBlock = (payment) =>
  expect.poll(() => chain.getTransactionReceipt({ hash: payment.transactionId })).toBeDefined();

test('Confirm pressed twice pays once, and settles only when it is deep enough', async () => {
  const payer = await startPayer();
  const to = someAddress();
  const { id: draftId } = await payer.draft({ to });
  const [first, second] = await Promise.all([1, 2].map(() => payer.call('payments.confirm', { draftId })));
  expect(second.transactionId).toBe(first.transactionId);
  await inBlock(first);
  await chain.mine({ blocks: DEPTH - 2 });
  const looks = () => payer.relay.methods.filter((method) => method === 'eth_getTransactionReceipt').length;
  const before = looks();
  await expect.poll(() => payer.reaches(first, { state: 'sent' }).then(looks)).toBeGreaterThan(before + 1);
  await chain.mine({ blocks: 1 });
  await payer.reaches(first, { state: 'settled' });
  expect((await payer.call('payments.confirm', { draftId })).state).toBe('settled');
  expect(await chain.getBalance({ address: to })).toBe(parseEther('1'));
  expect(await chain.getTransactionCount({ address: payer.address })).toBe(1);
});

test.each(['reply', 'request'])(
  'a lost %s and a restart end in one payment, of the saved bytes, while locked',
  async (lost) => {
    const payer = await startPayer();
    const to = someAddress();
    const sent = new Set();
    let losing = true;
    payer.relay.tamper = async ({ method, params }, forward) => {
      if (method === SEND) sent.add(params[0]);
      if (!losing || sent.size === 0) return forward();
      if (lost === 'reply' && method === SEND) await forward();
      return 'hang-up';
    };
    const payment = await payer.pay({ to });
    expect(payment).toMatchObject({ state: 'signed', problem: 'The Ethereum node cannot be reached.' });

    const again = await payer.restart({ unlock: false });
    losing = false;
    expect((await again.call('payments.confirm', { draftId: payment.id })).transactionId).toBe(
      payment.transactionId,
    );
    await again.reaches(payment, { state: 'sent' });
    await inBlock(payment);
    await bury();
    expect((await again.reaches(payment, { state: 'settled' })).problem).toBeUndefined();
    expect(sent.size).toBe(1);
    expect(await chain.getBalance({ address: to })).toBe(parseEther('1'));
  },
);

test('ours is pending at nonce 7 and another 7 confirms: replaced, and the next uses 8', async () => {
  const payer = await startPayer();
  const to = someAddress();
  await chain.setNonce({ address: payer.address, nonce: 7 });
  await chain.setAutomine(false);
  const ours = await payer.pay({ to });
  const fees = { maxFeePerGas: parseGwei('90'), maxPriorityFeePerGas: parseGwei('9') };
  await chain.sendTransaction({
    account: mnemonicToAccount(payer.words),
    chain: null,
    to: someAddress(),
    nonce: 7,
    gas: 21_000n,
    ...fees,
  });
  await bury();
  await payer.reaches(ours, { state: 'replaced', cancelling: false });
  expect((await payer.waitForAlert('notice')).title).toBe('A payment did not go through');
  const next = await payer.pay({ to });
  expect((await chain.getTransaction({ hash: next.transactionId })).nonce).toBe(8);
  expect(await chain.getBalance({ address: to })).toBe(0n);
});

test('pending payments count against the balance, and a draft that one overtook must be seen again', async () => {
  const payer = await startPayer();
  const to = someAddress();
  await chain.setAutomine(false);
  const overtaken = await payer.draft({ to, amount: ether('3') });
  await payer.pay({ to, amount: ether('6') });
  await expect(payer.call('payments.confirm', { draftId: overtaken.id })).rejects.toMatchObject({
    code: 'draft-stale',
  });

  const tooMuch = await payer.draft({ to, amount: ether('6') });
  expect(codesOf(tooMuch)).toEqual(['not-enough', 'repeated']);
  await expect(payer.call('payments.confirm', { draftId: tooMuch.id })).rejects.toMatchObject({
    code: 'not-enough',
  });

  const fresh = await payer.call('payments.redraft', { draftId: overtaken.id });
  await expect(payer.call('payments.confirm', { draftId: overtaken.id })).rejects.toMatchObject({
    code: 'draft-gone',
  });
  await payer.call('payments.confirm', { draftId: fresh.id });
  await bury();
  expect(await chain.getBalance({ address: to })).toBe(parseEther('9'));
});

test('nothing is signed from an old draft, a locked wallet or a command without the password', async () => {
  const payer = await startPayer();
  const { id: draftId } = await payer.draft({ to: someAddress() });
  expect(await payer.core.dispatch('payments.confirm', { draftId }, { kind: 'command' })).toMatchObject({
    error: { code: 'password-needed' },
  });
  await payer.call('vault.lock');
  await expect(payer.call('payments.confirm', { draftId })).rejects.toMatchObject({ code: 'locked' });
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 11 * 60_000);
  await expect(payer.call('payments.confirm', { draftId })).rejects.toMatchObject({ code: 'draft-stale' });
  expect(payer.relay.methods).not.toContain(SEND);
});

test.each([
  { how: 'speed-up', arrives: 'replacement', end: { state: 'settled' }, paid: '1' },
  { how: 'speed-up', arrives: 'original', end: { state: 'settled' }, paid: '1' },
  { how: 'cancel', arrives: 'replacement', end: { state: 'replaced', cancelling: true }, paid: '0' },
  { how: 'cancel', arrives: 'original', end: { state: 'settled', cancelling: false }, paid: '1' },
])('$how, and the $arrives gets there first', async ({ how, arrives, end, paid }) => {
  const payer = await startPayer();
  const to = someAddress();
  await chain.setAutomine(false);
  const payment = await payer.pay({ to });
  if (arrives === 'original')
    payer.relay.tamper = ({ method }, forward) => (method === SEND ? 'hang-up' : forward());
  const draft = await payer.call('payments.draftReplacement', { paymentId: payment.id, how });
  expect(draft.transfers.map((transfer) => transfer.to)).toEqual(how === 'cancel' ? [] : [to]);
  await Promise.all([1, 2].map(() => payer.call('payments.confirm', { draftId: draft.id })));
  await bury();
  const final = await payer.reaches(payment, end);
  expect(final.transactionId !== payment.transactionId).toBe(how === 'speed-up' && arrives === 'replacement');
  expect(await chain.getBalance({ address: to })).toBe(parseEther(paid));
  const { items } = await payer.call('wallet.history', { accountId: payer.account.id });
  const sent = items.filter(({ direction }) => direction === 'out');
  expect(sent).toMatchObject([{ ...end, transactionId: final.transactionId }]);
  expect(await chain.getBalance({ address: payer.address })).toBe(
    parseEther('10') - parseEther(paid) - BigInt(sent[0].fee),
  );
  await expect(payer.call('payments.draftReplacement', { paymentId: payment.id, how })).rejects.toMatchObject(
    { code: 'too-late' },
  );
});

test('a node that refuses a payment because it has taken it already is no refusal', async () => {
  const payer = await startPayer();
  payer.relay.tamper = async ({ method }, forward) => {
    const reply = await forward();
    return method === SEND ? { error: { code: -32000, message: 'nonce too low' } } : reply;
  };
  const payment = await payer.pay({ to: someAddress() });
  expect([payment.state, payment.problem]).toEqual(['sent', undefined]);
});

test('a refusal is told in our words, and trying again cannot pay twice', async () => {
  const payer = await startPayer();
  const to = someAddress();
  const withheld = new Set();
  payer.relay.tamper = ({ method, params }, forward) => {
    if (method === SEND && withheld.size === 0) withheld.add(params[0]);
    return withheld.has(params[0])
      ? { error: { code: -32000, message: '<b>Update at https://example.test</b>' } }
      : forward();
  };
  const refused = await payer.pay({ to });
  expect(refused).toMatchObject({ state: 'signed', problem: 'The node refused this payment.' });
  const retried = await payer.pay({ to, speed: 'fast' });
  await inBlock(retried);
  await expect(chain.sendRawTransaction({ serializedTransaction: [...withheld][0] })).rejects.toThrow(
    /nonce/i,
  );
  await bury();
  await payer.reaches(refused, { state: 'replaced' });
  expect(await chain.getBalance({ address: to })).toBe(parseEther('1'));
});

/** A payment that the node refuses for good, and a later one that has taken its nonce and waits for a block. */
async function refusedThenRetried() {
  const payer = await startPayer();
  const to = someAddress();
  await chain.setAutomine(false);
  let withheld;
  payer.relay.tamper = ({ method, params }, forward) =>
    method === SEND && (withheld ??= params[0]) === params[0]
      ? { error: { code: -32000, message: 'no' } }
      : forward();
  const refused = await payer.pay({ to });
  return { payer, to, refused, retried: await payer.pay({ to, speed: 'fast' }) };
}

test('cancelling or speeding up a refused payment cannot undo the one that took its turn', async () => {
  const { payer, to, refused, retried } = await refusedThenRetried();
  for (const how of ['cancel', 'speed-up'] as const)
    await expect(
      payer.call('payments.draftReplacement', { paymentId: refused.id, how }),
    ).rejects.toMatchObject({ code: 'too-late' });
  const faster = await payer.call('payments.draftReplacement', { paymentId: retried.id, how: 'speed-up' });
  await payer.call('payments.confirm', { draftId: faster.id });
  await bury();
  await payer.reaches(retried, { state: 'settled' });
  await payer.reaches(refused, { state: 'replaced' });
  expect(await chain.getBalance({ address: to })).toBe(parseEther('1'));
});

test('a payment that no node took is not called sent while another one with its nonce settles', async () => {
  const { payer, refused } = await refusedThenRetried();
  await chain.mine({ blocks: 1 });
  const { tamper } = payer.relay;
  let looks = 0;
  payer.relay.tamper = (request, forward) => {
    if (request.method === 'eth_getTransactionReceipt' && request.params[0] === refused.transactionId)
      looks++;
    return tamper!(request, forward);
  };
  await expect.poll(() => payer.call('wallet.refresh', { networkId }).then(() => looks)).toBeGreaterThan(2);
  expect((await payer.call('payments.get', { paymentId: refused.id })).state).toBe('signed');
  await bury();
  await payer.reaches(refused, { state: 'replaced' });
});

test.each([
  ['reverts', '0x5f5ffd'],
  ['answers false', '0x60205ff3'],
])('a token that %s ends as failed', async (_what, bytecode) => {
  const payer = await startPayer();
  const address = someAddress();
  await chain.setCode({ address, bytecode: await chain.getCode({ address: BRD }) });
  await mint(address, payer.address, parseEther('5'));
  await payer.call('wallet.addToken', { networkId, assetId: address });
  const draft = await payer.draft({ to: someAddress(), assetId: address });
  await chain.setCode({ address, bytecode });
  const payment = await payer.call('payments.confirm', { draftId: draft.id });
  await inBlock(payment);
  await bury();
  await payer.reaches(payment, { state: 'failed' });
});
