import { mnemonicToSeedSync } from '@scure/bip39';
import { expect, test } from 'vitest';
import { signUnit } from '../../../../main/chains/obyte/codec/compose';
import { addressesUnder } from '../../../../main/chains/obyte/wallet/account-keys';
import { startCore } from '../../../support/core';
import { createDag, signerNamed } from '../../../support/obyte/dag';
import { HANG_UP } from '../../../support/obyte/hub';
import { joinHub } from '../../../support/obyte/join-hub';
import { OBYTE, profileOn, STRANGER, testHub } from '../../../support/obyte/profiles';
import { vectors } from '../../../support/obyte/recordings';
import { minTpsFee } from '../../../support/obyte/validate';
import { giveWallet, PASSWORD } from '../../../support/wallet';
import { createKeychain } from '../../../../main/vault/keychain';

const refusing = (error) => (command, answer) => (command === 'post_joint' ? { error } : answer());
const honest = (_command, answer) => answer();

test('money counts once it is proven, and a payment costs exactly the fee that was shown', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub);
  hub.pay(ana.address, 1_000_000);
  await expect
    .poll(ana.history)
    .toMatchObject([
      { direction: 'in', amount: '1000000', state: 'sent', caveat: expect.stringMatching(/hub’s word/) },
    ]);
  expect(await ana.balance()).toBe(0);
  await expect(ana.draft(5000)).rejects.toMatchObject({ code: 'not-enough' });
  // With no push: a real hub's last one can come before its proof is ready.
  hub.dag.confirm();
  await expect.poll(() => ana.balance()).toBe(1_000_000);

  hub.tpsFee = 931;
  const draft = await ana.draft(5000);
  expect(draft).toMatchObject({
    transfers: [{ to: STRANGER, amount: '5000' }],
    maxFee: String(468 + 311 + 931),
  });
  const [first] = await Promise.all([ana.confirm(draft), ana.confirm(draft)]);
  expect(first.state).toBe('sent');
  // Own change is spent at once, and the definition is repeated until the first unit is stable.
  const second = await ana.confirm(await ana.draft(7000));
  hub.confirm();
  await ana.expectState(second, 'settled');
  await ana.confirm(await ana.draft(1));
  expect(hub.posted.map(({ authors }) => 'definition' in authors[0])).toEqual([true, true, false]);
  expect(hub.balanceOf(STRANGER)).toBe(12_001);
  expect(await ana.balance()).toBe(1_000_000 - 12_001 - 2 * 1710 - 1647);
  expect((await ana.history()).map(({ amount }) => amount).sort()).toEqual(['1', '1000000', '5000', '7000']);

  await ana.confirm(await ana.draft('all'));
  expect(hub.balanceOf(ana.address)).toBe(0);
});

test('a refresh asks the hub, though it has announced nothing', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 1000 });
  hub.announce = () => undefined;
  for (const balance of [1500, 2000]) {
    hub.pay(ana.address, 500);
    hub.dag.confirm();
    expect(await ana.balance()).toBe(balance);
  }
});

test('the official wallet’s words find its addresses, change and further accounts', async () => {
  const hub = await testHub();
  const [{ mnemonic, addresses }] = vectors.keys_leading_zero;
  const seed = mnemonicToSeedSync(mnemonic);
  const at = (account, chain, position) =>
    addressesUnder(
      createKeychain(() => seed),
      account,
      chain,
    )(position).address;
  for (const address of [at(0, 0, 15), at(0, 0, 33), at(0, 1, 4)]) hub.pay(address, 100_000);
  hub.pay(at(2, 0, 0), 42);
  const asset = hub.defineAsset('DEMO', 2);
  hub.pay(at(0, 0, 1), 1000, asset);
  hub.confirm();

  // As with a long history, the hub proves only so much at a time.
  hub.tamper = (_command, answer, params) =>
    params?.addresses?.length > 20 ? { error: 'your history is too large' } : answer();

  const { call } = await startCore();
  await call('vault.restoreWords', { words: mnemonic, password: PASSWORD });
  expect((await joinHub(call, hub)).address).toBe(addresses[0].address);
  const accounts = await call('wallet.refresh', OBYTE);
  expect(accounts.map(({ balances }) => balances[0].amount)).toEqual(['300000', '42']);
  expect(accounts[0].balances[1]).toMatchObject({
    asset: { id: asset, symbol: 'DEMO', decimals: 2 },
    amount: '1000',
  });

  const post = call('posts.draft', {
    ...OBYTE,
    posts: [{ kind: 'data_feed', fields: [{ name: 'a', value: '1' }] }],
  });
  await expect(post).rejects.toThrow(/from one address/);
  for (const order of [{ amount: '250', assetId: asset }, { amount: '250000' }]) {
    const draft = await call('payments.draft', { ...OBYTE, to: STRANGER, ...order });
    expect((await call('payments.confirm', { draftId: draft.id })).state).toBe('sent');
  }
  expect(hub.posted.map(({ authors }) => authors.length)).toEqual([2, 3]);
  expect([hub.balanceOf(STRANGER), hub.balanceOf(STRANGER, asset)]).toEqual([250_000, 250]);
});

test('an asset cannot pass for the coin, and one that needs special handling is refused', async () => {
  const hub = await testHub();
  const { call } = await profileOn(hub);
  const add = (assetId) => call('wallet.addToken', { ...OBYTE, assetId });
  const fake = hub.defineAsset('GBYTE', 9);
  expect((await add(fake)).symbol).toBe(`${fake.slice(0, 8)}…`);
  await expect(add(hub.defineAsset('BLACK', 0, { is_private: true }))).rejects.toMatchObject({
    code: 'unsupported-asset',
  });
});

test('a lost reply and a restart still make one payment, and a draft goes stale after another', async () => {
  const hub = await testHub();
  let ana = await profileOn(hub, { funds: 1_000_000 });
  const [stale, draft] = [await ana.draft(1), await ana.draft(5000)];
  hub.tamper = (command, answer) => {
    if (command === 'post_joint') answer();
    return hub.posted.length > 0 ? HANG_UP : answer();
  };
  const payment = await ana.confirm(draft);
  expect(payment).toMatchObject({ state: 'signed', problem: 'The hub dropped the connection.' });
  hub.tamper = honest;
  await expect(ana.confirm(stale)).rejects.toMatchObject({ code: 'draft-stale' });

  ana = await ana.restart();
  await ana.confirm(draft);
  hub.confirm();
  await ana.expectState(payment, 'settled');
  expect(hub.balanceOf(STRANGER)).toBe(5000);
});

test('a payment that never arrived is sent again as it was, and holds back the next', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 1_000_000 });
  hub.tamper = (command, answer) => (command === 'post_joint' ? HANG_UP : answer());
  const payment = await ana.confirm(await ana.draft(5000));
  await expect.poll(() => ana.draft(1).catch(({ code }) => code)).toBe('payment-in-flight');
  hub.tamper = honest;
  await ana.expectState(payment, 'sent');
  expect(hub.posted.map(({ unit }) => unit)).toEqual([payment.transactionId]);
});

test('a hub that refuses a payment cannot also publish it once it is made again', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 100_000 });
  hub.tamper = refusing('<b>Update at https://example.test</b>');
  const refused = await ana.confirm(await ana.draft(5000));
  expect(refused).toMatchObject({ state: 'signed', problem: 'The hub refused the request.' });
  const [, { params: kept }] = hub.heard.find(([, { command }]) => command === 'post_joint');

  // A larger coin would be the natural choice now.
  hub.pay(ana.address, 900_000);
  hub.confirm();
  await expect.poll(() => ana.balance()).toBe(1_000_000);
  hub.tamper = (command, answer, params) =>
    params?.unit?.unit === refused.transactionId ? { error: 'no' } : answer();
  const again = await ana.draft(5000);
  expect(again.notes.map(({ code }) => code)).toContain('gives-up');
  await ana.confirm(again);
  hub.confirm();
  await ana.expectState(refused, 'replaced');

  hub.tamper = honest;
  await expect(ana.call('obyte.request', { command: 'post_joint', params: kept })).rejects.toThrow(
    /double spend/,
  );
  expect(hub.balanceOf(STRANGER)).toBe(5000);
});

test('a refused payment can be made afresh or cancelled, and one that was taken cannot', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 100_000 });
  const replace = ({ id }, how) => ana.call('payments.draftReplacement', { paymentId: id, how });
  for (const [how, end] of [
    ['speed-up', 'settled'],
    ['cancel', 'replaced'],
  ]) {
    const draft = await ana.draft(5000);
    hub.tpsFee += minTpsFee(2);
    const payment = await ana.confirm(draft);
    expect(payment.problem).toMatch(/fee is too low/);
    await ana.confirm(await replace(payment, how));
    await expect(replace(payment, how)).rejects.toMatchObject({ code: 'too-late' });
    hub.confirm();
    await ana.expectState(payment, end);
  }
  expect(hub.balanceOf(STRANGER)).toBe(5000);
});

test('a high fee and a payment that an agent would keep are pointed out, and an absurd fee refused', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 1_000_000_000 });
  hub.tamper = (command, answer) =>
    command === 'light/get_definition' ? ['autonomous agent', {}] : answer();
  expect((await ana.draft(9999)).notes[0]).toMatchObject({ code: 'below-bounce-fee', level: 'danger' });
  expect((await ana.draft(10_000)).notes.at(-1).code).toBe('agent');
  hub.tpsFee = 20_000;
  expect((await ana.draft(1)).notes.map(({ code }) => code)).toContain('high-fee');
  hub.tpsFee = 100_000;
  await expect(ana.draft(1)).rejects.toMatchObject({ code: 'absurd-fee' });
});

test('forged history makes nothing final, and what the hub drops is taken back', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 100_000 });
  const forge = (change) => {
    hub.tamper = (command, answer, params) =>
      command === 'light/get_history' ? change(answer(), params) : answer();
    hub.hangUp();
  };
  const failure = () => ana.balance().catch(({ message }) => message);

  const forger = createDag({ witnessName: 'forger' });
  const payload = { inputs: [{ type: 'issue' }], outputs: [{ address: ana.address, amount: 999 }] };
  const fake = forger.postAsBank('payment', payload);
  forger.confirm();
  forge((_reply, params) => forger.history(params));
  await expect.poll(failure).toMatch(/too few of the trusted witnesses/);

  const withJoint = (joint) =>
    forge((_reply, { addresses }) => ({ ...hub.dag.history({ addresses }), joints: [joint] }));
  const { secret } = signerNamed('bank');
  withJoint({ unit: signUnit({ ...fake, authors: [{ address: ana.address }] }, () => secret) });
  await expect.poll(failure).toMatch(/you did not sign/);

  withJoint({ unit: { ...fake, main_chain_index: 1 }, ball: forger.entries.get(fake.unit).ball });
  await expect
    .poll(() => ana.history().catch(() => []))
    .toContainEqual(expect.objectContaining({ amount: '999', state: 'sent' }));
  expect(await ana.balance()).toBe(100_000);

  forge((reply) => reply);
  await expect
    .poll(() => ana.history().catch(() => []))
    .toMatchObject([{ amount: '100000', state: 'settled' }]);
});

test('a payment that loses to a double spend never settles', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 100_000 });
  const payment = await ana.confirm(await ana.draft(5000));
  hub.dag.entries.get(payment.transactionId).is_nonserial = true;
  hub.confirm();
  await ana.expectState(payment, 'replaced');
  expect(await ana.balance()).toBe(100_000);
});

test('a change of witnesses is shown, and the old list holds until the user agrees', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 100_000 });
  // One that has not spoken lately, since the stand-in's proofs hold just seven units.
  const outgoing = hub.dag.lastStable().unit.authors[0].address;
  hub.dag.witnesses = [...hub.dag.witnesses.filter((address) => address !== outgoing), STRANGER];
  hub.hangUp();
  const { subject } = await ana.waitForAlert('ledger-question');
  expect((await ana.call('posts.question', { subject })).facts.map(({ value }) => value)).toEqual([
    STRANGER,
    outgoing,
  ]);

  const lastUsed = async () => {
    await ana.call('obyte.history', { address: ana.address });
    return hub.heard.findLast(([, { command }]) => command === 'light/get_history')[1].params.witnesses;
  };
  expect(await lastUsed()).toContain(outgoing);
  await ana.call('posts.answer', { subject, accept: true });
  expect(await lastUsed()).toContain(STRANGER);
  expect(await ana.balance()).toBe(100_000);

  // What one set of witnesses proved does not carry over to an unrelated set.
  await joinHub(ana.call, await testHub({ witnessName: 'other' }));
  expect([await ana.balance(), await ana.history()]).toEqual([0, []]);
});

test('links from outside only ever lead to a draft, on the network that they name', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 100_000 });
  const read = (link) => ana.call('wallet.readLink', { link });
  expect(await read(`obyte:${STRANGER}?amount=1000`)).toMatchObject({
    ...OBYTE,
    to: STRANGER,
    amount: '1000',
  });
  expect((await read(`obyte-tn:${STRANGER}`)).networkId).toBe('obyte-testnet');

  await ana.call('app.open', { target: `obyte:${STRANGER}?amount=10000&base64data=eyJhIjoxfQ%3D%3D` });
  const { subject } = await ana.waitForAlert('ledger-question');
  const { draftId } = await ana.call('posts.answer', { subject, accept: true });
  expect(await ana.call('payments.getDraft', { draftId })).toMatchObject({
    transfers: [{ to: STRANGER, amount: '10000' }],
    details: [{ label: 'Data', value: 'a: 1' }],
  });
  expect(hub.posted).toEqual([]);
});

test('a link that names its payer by single_address is paid from there or not at all', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 100_000 });
  async function follow(payer: string) {
    await ana.call('app.open', { target: `obyte:${STRANGER}?amount=10000&single_address=${payer}` });
    const { subject } = await ana.waitForAlert('ledger-question');
    return ana.call('posts.answer', { subject, accept: true });
  }
  expect(await follow(ana.address)).toEqual({ draftId: expect.any(String) });
  await expect(follow(`single${hub.dag.bank}`)).rejects.toMatchObject({ code: 'wrong-account' });
});

test('a link’s one payer also pays when the largest coin is elsewhere, and after Speed up', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 10_000 });
  const second = addressesUnder(
    createKeychain(() => mnemonicToSeedSync(ana.words)),
    0,
    0,
  )(1).address;
  hub.pay(ana.address, 5000);
  hub.pay(second, 900_000);
  hub.confirm();
  await expect.poll(() => ana.balance()).toBe(915_000);
  async function follow(query: string) {
    await ana.call('app.open', { target: `obyte:${STRANGER}?${query}` });
    const { subject } = await ana.waitForAlert('ledger-question');
    return { id: (await ana.call('posts.answer', { subject, accept: true })).draftId };
  }

  const draft = await follow(`amount=9000&from_address=${ana.address}`);
  // The first coin no longer covers the fee.
  hub.tpsFee += minTpsFee(2);
  const refused = await ana.confirm(draft);
  expect(refused.problem).toMatch(/fee is too low/);
  await ana.confirm(await ana.call('payments.draftReplacement', { paymentId: refused.id, how: 'speed-up' }));
  const lastPayers = () => hub.posted.at(-1).authors.map(({ address }) => address);
  expect(lastPayers()).toEqual([ana.address]);
  await ana.confirm(await follow('amount=100&single_address=1'));
  expect(hub.posted).toHaveLength(2);
  expect(lastPayers()).toEqual([ana.address]);
  await expect(follow('single_address=1')).rejects.toThrow(/names no amount/);
});

test('testnet units carry its version, and a hub of the other network is refused', async () => {
  const hub = await testHub({ version: '4.0t', alt: '2' });
  const { call } = await startCore();
  for (const networkId of ['obyte', 'obyte-testnet'])
    await call('networks.setEndpoints', { networkId, endpoints: [hub.url] });
  expect(hub.heard).toEqual([]);
  await call('networks.turn', { ...OBYTE, on: true });
  await expect(call('networks.check', OBYTE)).rejects.toMatchObject({ code: 'wrong-network' });
  await call('networks.turn', { ...OBYTE, on: false });

  const networkId = 'obyte-testnet';
  await giveWallet({ call, profileDir: (await call('app.info')).profileDir });
  hub.pay((await joinHub(call, hub, networkId)).address, 10_000);
  hub.confirm();
  await expect
    .poll(async () => (await call('wallet.refresh', { networkId }))[0].balances[0].amount)
    .toBe('10000');
  const draft = await call('payments.draft', { networkId, to: STRANGER, amount: '1' });
  await call('payments.confirm', { draftId: draft.id });
  expect(hub.posted).toMatchObject([{ version: '4.0t', alt: '2' }]);
});
