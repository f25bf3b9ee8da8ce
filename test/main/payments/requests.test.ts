import { encodeFunctionData, erc20Abi, maxUint256, parseAbi, parseEther, parseGwei } from 'viem';
import { expect, test } from 'vitest';
import { DraftView } from '../../../shared/contract/payments';
import { AppError } from '../../../shared/errors';
import { BRD, codesOf, ether, networkId, someAddress, useMainnet } from './payer';

const { chain, fromOutside, bury, openPath } = useMainnet();
const DAY = 86_400_000;
const callOf = (to, data) => ({ networkId, to, content: { kind: 'call', data } as const });
const erc20 = (functionName, ...args) => encodeFunctionData({ abi: erc20Abi, functionName, args });
const warningsOf = (draft) => draft.notes.filter(({ level }) => level !== 'info').map(({ code }) => code);

test('one request pays once, from however many drafts, and not after it is withdrawn', async () => {
  const { payments, confirm } = await openPath();
  const request = { networkId, to: someAddress(), amount: 5n, key: 'request-1' };
  const [one, two] = [await payments.draft(request), await payments.draft(request)];
  const [first, second] = await Promise.all([confirm(one), confirm(two)]);
  expect(second.id).toBe(first.id);
  expect(payments.byKey('request-1')?.transactionId).toBe(first.transactionId);
  await expect(payments.draft(request)).rejects.toMatchObject({ code: 'already-paid' });

  const stillWanted = () => {
    throw new AppError('withdrawn', 'It was withdrawn.');
  };
  await expect(
    confirm(await payments.draft({ ...request, key: 'request-2', stillWanted })),
  ).rejects.toMatchObject({ code: 'withdrawn' });
  await bury();
  expect(await chain.getBalance({ address: request.to })).toBe(5n);
});

test('a signer that waits for a person holds up no other payment, and its late signature is not sent', async () => {
  const { payments, ledgers, confirm, address } = await openPath();
  const wallet = (await ledgers.open(networkId)).wallet!;
  const { sign } = wallet;
  const waiting: (() => void)[] = [];
  wallet.sign = (...signing) => {
    wallet.sign = sign;
    return new Promise<void>((approve) => waiting.push(approve)).then(() => sign(...signing));
  };
  const [slow, quick] = [someAddress(), someAddress()];
  const slowDraft = await payments.draft({ networkId, to: slow, amount: 5n });
  const confirming = Promise.allSettled([confirm(slowDraft), confirm(slowDraft)]);
  await expect.poll(() => waiting).toHaveLength(1);

  expect((await confirm(await payments.draft({ networkId, to: quick, amount: 7n }))).state).toBe('sent');
  waiting[0]();
  const stale = { status: 'rejected', reason: { code: 'draft-stale' } };
  expect(await confirming).toMatchObject([stale, stale]);
  await bury();
  expect(await chain.getBalance({ address: slow })).toBe(0n);
  expect(await chain.getTransactionCount({ address })).toBe(1);
});

test('a request for BRD pays BRD, and an unknown scope or network pays nothing', async () => {
  const { payments, assets, confirm } = await openPath();
  expect(assets.fromWire('DOGE', undefined)).toBeUndefined();
  expect(assets.fromWire('ETH', 'ropsten')).toBeUndefined();
  expect(assets.fromWire('BRD', 'sepolia')).toBeUndefined();
  const wire = assets.fromWire('BRD', undefined)!;
  const to = someAddress();
  const draft = await payments.draft({
    networkId: wire.networkId,
    assetId: wire.asset.id,
    to,
    amount: parseEther('25'),
  });
  expect(draft.transfers).toMatchObject([{ to, amount: ether('25'), asset: { symbol: 'BRD' } }]);
  expect(draft.balancesAfter.map(({ amount }) => BigInt(amount))).toEqual([
    parseEther('75'),
    parseEther('10') - BigInt(draft.maxFee),
  ]);
  await confirm(draft);
  await bury();
  expect(
    await chain.readContract({ address: BRD, abi: erc20Abi, functionName: 'balanceOf', args: [to] }),
  ).toBe(parseEther('25'));
  expect(await chain.getBalance({ address: to })).toBe(0n);
});

test('approvals are put in words, and only the unlimited one warns', async () => {
  const { payments, confirm, address } = await openPath();
  const spender = someAddress();
  const one = DraftView.parse(await payments.draft(callOf(BRD, erc20('approve', spender, parseEther('1')))));
  expect(one).toMatchObject({
    action: 'approval',
    summary: 'Lets the spender take up to 1 BRD from this account',
  });
  expect(one.details).toContainEqual({ label: 'Spender', value: spender });
  expect(warningsOf(one)).toEqual([]);

  const all = DraftView.parse(await payments.draft(callOf(BRD, erc20('approve', spender, maxUint256))));
  expect(warningsOf(all)).toEqual(['unlimited-approval']);
  expect(all.details[1].value.replace(/\D/g, '')).toBe(String(maxUint256));

  await confirm(one);
  await bury();
  expect(
    await chain.readContract({
      address: BRD,
      abi: erc20Abi,
      functionName: 'allowance',
      args: [address, spender],
    }),
  ).toBe(parseEther('1'));
});

test('an address that was only approved or called has not been paid', async () => {
  const { payments, confirm } = await openPath();
  const [spender, contract] = [someAddress(), someAddress()];
  await chain.setCode({ address: contract, bytecode: '0x00' });
  for (const [to, dealing] of [
    [spender, callOf(BRD, erc20('approve', spender, 1n))],
    [contract, callOf(contract, '0x12345678')],
  ] as const) {
    await confirm(await payments.draft(dealing));
    await bury();
    expect(codesOf(await payments.draft(dealing))).not.toContain('first-time');
    const first = await payments.draft({ networkId, to, amount: 1n });
    expect(warningsOf(first)).toEqual(['first-time']);
    await confirm(first);
    expect(codesOf(await payments.draft({ networkId, to, amount: 2n }))).toEqual([]);
  }
});

test('calls: a token send is refused, and what cannot be decoded or would fail is said', async () => {
  const { payments } = await openPath();
  const send = erc20('transfer', someAddress(), 1n);
  for (const data of [send, send.slice(2).toUpperCase(), `${send}00`, erc20('transferFrom', BRD, BRD, 1n)])
    await expect(payments.checkRequest(callOf(BRD, data))).rejects.toMatchObject({
      code: 'token-send-by-call',
    });
  await expect(payments.draft(callOf(BRD, '0xzz'))).rejects.toMatchObject({ code: 'bad-call-data' });

  const warned = async (to, data) => warningsOf(await payments.draft(callOf(to, data)));
  expect(await warned(BRD, erc20('totalSupply'))).toEqual(['cannot-decode']);
  expect(await warned(BRD, `${erc20('approve', someAddress(), 1n)}ff`)).toEqual(['cannot-decode']);
  expect(await warned(BRD, '0x12345678')).toEqual(['would-fail', 'cannot-decode']);
  expect(await warned(someAddress(), '0x12345678')).toEqual(['no-contract', 'cannot-decode']);
  expect(codesOf(await payments.draft({ networkId, to: BRD, amount: 1n }))).toEqual([
    'would-fail',
    'dead-end',
    'first-time',
  ]);
});

test('a call with no data and no amount still shows where it goes', async () => {
  const { payments } = await openPath();
  const contract = someAddress();
  await chain.setCode({ address: contract, bytecode: '0x00' });
  const draft = DraftView.parse(await payments.draft(callOf(contract, '0x')));
  expect(draft).toMatchObject({ action: 'call', transfers: [] });
  expect(draft.details).toContainEqual({ label: 'Contract', value: contract });
  expect(warningsOf(draft)).toEqual(['cannot-decode']);
});

test('each kind of approval has a whole sentence', async () => {
  const { payments } = await openPath();
  const [other, spender] = [someAddress(), someAddress()];
  await chain.setCode({ address: other, bytecode: '0x00' });
  const abi = parseAbi([
    'function approve(address, uint256)',
    'function increaseAllowance(address, uint256)',
    'function setApprovalForAll(address, bool)',
  ]);
  for (const [to, functionName, value, summary] of [
    [BRD, 'approve', 0n, 'Stops the spender from taking your BRD'],
    [BRD, 'approve', maxUint256, 'Lets the spender take all your BRD, without limit'],
    [
      BRD,
      'increaseAllowance',
      parseEther('2'),
      'Lets the spender take 2 BRD more than before from this account',
    ],
    [other, 'approve', maxUint256, 'Lets the spender take all your tokens of this kind, without limit'],
    [
      other,
      'setApprovalForAll',
      true,
      'Lets the spender take all your items in this collection, without limit',
    ],
    [other, 'setApprovalForAll', false, 'Stops the spender from taking your items in this collection'],
  ]) {
    const data = encodeFunctionData({ abi, functionName, args: [spender, value] });
    const draft = DraftView.parse(await payments.draft(callOf(to, data)));
    expect(draft.summary).toBe(summary);
    expect(warningsOf(draft).includes('unlimited-approval')).toBe(summary.endsWith('without limit'));
  }
});

test('approving item 0 of a collection is not passed off as taking an approval back', async () => {
  const { payments } = await openPath();
  const [collection, spender] = [someAddress(), someAddress()];
  // Like an ERC-721, it takes `approve` and has no decimals.
  await chain.setCode({ address: collection, bytecode: '0x00' });
  const draft = DraftView.parse(await payments.draft(callOf(collection, erc20('approve', spender, 0n))));
  expect(draft.summary).not.toContain('Stops');
  expect(draft.details).toContainEqual({ label: 'Spender', value: spender });
  expect(draft.notes).toContainEqual(expect.objectContaining({ code: 'cannot-decode', level: 'danger' }));
});

test('a requested fee far above the going one warns, and choosing a speed drops it', async () => {
  const { payments } = await openPath();
  const ask = (askedFee) => payments.draft({ networkId, to: someAddress(), amount: 1n, askedFee });
  expect(codesOf(await ask({ limit: 100_000n, price: parseGwei('1') }))).not.toContain('high-fee');
  expect(codesOf(await ask({ limit: 5_000_000n }))).toContain('high-fee');
  const greedy = await ask({ limit: 21_000n, price: parseGwei('500') });
  expect(greedy.maxFee).toBe(String(21_000n * parseGwei('500')));
  expect(codesOf(greedy)).toContain('high-fee');
  expect(
    codesOf(await payments.handlers['payments.redraft']({ draftId: greedy.id, speed: 'normal' })),
  ).not.toContain('high-fee');
});

test('the fee level is the asker’s for just as long as their price is the one to be signed', async () => {
  const { payments } = await openPath();
  const ask = (askedFee) => payments.draft({ networkId, to: someAddress(), amount: 1n, askedFee });
  for (const overruled of [{ price: 1n }, { limit: 100_000n }])
    expect((await ask(overruled)).speed).toBe('normal');
  expect((await ask({ price: 10n ** 30n })).speed).toBe('asked');
  const asked = await ask({ price: parseGwei('500') });
  expect(asked.speed).toBe('asked');
  const again = await payments.handlers['payments.redraft']({ draftId: asked.id });
  expect(again.speed).toBe('asked');
  const chosen = await payments.handlers['payments.redraft']({ draftId: again.id, speed: 'normal' });
  expect(chosen.speed).toBe('normal');
});

test('the asker believes only its own node', async () => {
  const { payments, address: to } = await openPath();
  const early = await fromOutside({ to, value: 7n });
  const asked = {
    key: 'a',
    networkId,
    to,
    assetId: 'coin',
    amount: 7n,
    asked: { moment: Date.now(), height: await payments.height(networkId) },
  };
  const verdict = async (transactionId, changes = {}) => {
    const { state, code } = await payments.verifyIncoming({ ...asked, transactionId, ...changes });
    return code ?? state;
  };
  const right = await fromOutside({ to, value: 7n });
  const short = await fromOutside({ to, value: 6n });
  const elsewhere = await fromOutside({ to: someAddress(), value: 7n });
  const reverted = await fromOutside({ to: BRD, data: erc20('transfer', to, 7n), gas: 100_000n });
  expect(await verdict(right)).toBe('waiting');
  await bury();

  expect(await verdict(`0x${'1'.repeat(64)}`)).toBe('unseen');
  expect(await verdict('not a hash')).toBe('unseen');
  expect(await verdict(early)).toBe('too-early');
  // With no height noted, the history and the date decide, and the date may be a day or fifteen years out.
  const offline = (moment, earlier = []) => ({ asked: { moment }, earlier });
  expect(await verdict(early, offline(Date.now(), [early]))).toBe('too-early');
  for (const days of [1, 15 * 365, -15 * 365])
    expect(await verdict(right, offline(Date.now() + days * DAY))).toBe('paid');
  await chain.increaseTime({ seconds: 4 * 86_400 });
  await bury();
  expect(await verdict(early, offline(Date.now() + 3 * DAY))).toBe('too-early');
  expect(await verdict(short)).toBe('mismatch');
  expect(await verdict(elsewhere)).toBe('mismatch');
  expect(await verdict(right, { assetId: BRD })).toBe('mismatch');
  expect(await verdict(right, { data: '0x12345678' })).toBe('mismatch');
  expect(await verdict(reverted, { assetId: BRD })).toBe('failed');
  expect(await verdict(right)).toBe('paid');
  expect(await verdict(right)).toBe('paid');
  expect(await verdict(`0x${right.slice(2).toUpperCase()}`, { key: 'b' })).toBe('already-used');
});

test('a transaction from elsewhere is explained by another request only if it pays that request', async () => {
  const { payments, address } = await openPath();
  const asked = { moment: Date.now(), height: await payments.height(networkId) };
  expect(await payments.wasSignedElsewhere(networkId, asked, [])).toBe(false);
  const to = someAddress();
  await chain.impersonateAccount({ address });
  const transactionId = await fromOutside({ account: address, to, value: 7n });
  await bury();
  const paying = (amount) => [{ key: 'other', networkId, transactionId, to, assetId: 'coin', amount, asked }];
  expect(await payments.wasSignedElsewhere(networkId, asked, [])).toBe(true);
  expect(await payments.wasSignedElsewhere(networkId, asked, paying(1n))).toBe(true);
  expect(await payments.wasSignedElsewhere(networkId, asked, paying(7n))).toBe(false);
});
