import { encodeFunctionData, erc20Abi, parseEther, stringToHex } from 'viem';
import { mnemonicToAccount } from 'viem/accounts';
import { expect, onTestFinished, test } from 'vitest';
import { chains, PRACTICE_TOKEN } from '../../../../main/chains/ethereum/chains';
import { createExplorer } from '../../../../main/chains/ethereum/explorer/explorer';
import { createNode } from '../../../../main/chains/ethereum/rpc/node';
import { createRpc } from '../../../../main/chains/ethereum/rpc/rpc';
import { createHttpClient } from '../../../../main/support/network/http-client';
import { startCore } from '../../../support/core';
import { practiceAnvil, startRelay } from '../../../support/ethereum';
import { giveWallet } from '../../../support/wallet';

const networkId = 'practice-eth';
const to = '0x8ba1f109551bD432803012645Ac136ddd64DBA72';
const ether = (amount: string) => ({ units: String(parseEther(amount)), decimals: 18, symbol: 'ETH' });
const verified = [
  { what: 'hash', passed: true },
  { what: 'signature', passed: true },
];

async function fundedChain() {
  const core = await startCore({ start: false });
  const account = mnemonicToAccount((await giveWallet(core)).words);
  await core.call('wallet.faucet', { networkId });
  await core.call('vault.lock');
  const anvil = await practiceAnvil(core.practiceDir);
  async function send(fields: object) {
    const hash = await anvil.sendTransaction({ account, chain: null, to, ...fields });
    await anvil.waitForTransactionReceipt({ hash });
    return hash;
  }
  return { ...core, account, anvil, send };
}

test('a locked profile checks payments, tokens, blocks and addresses on a real chain', async () => {
  const { call, account, anvil, send } = await fundedChain();
  const open = (id: string) => call('explorer.transaction', { networkId, id });
  const search = (query: string) => call('explorer.search', { networkId, query });

  const paid = await open(await send({ value: parseEther('0.5'), data: stringToHex('for Jude ✓') }));
  const receipt = await anvil.getTransactionReceipt({ hash: paid.id as `0x${string}` });
  expect(paid).toMatchObject({
    kind: 'Payment',
    status: 'confirmed',
    from: account.address,
    checks: verified,
    transfers: [{ to, amount: ether('0.5') }],
    fee: { units: String(receipt.gasUsed * receipt.effectiveGasPrice) },
    contents: [{ form: 'text', content: 'for Jude ✓' }],
  });
  for (const type of ['legacy', 'eip2930'])
    expect((await open(await send({ type, value: 1n }))).checks).toEqual(verified);

  const transfer = (amount: string) =>
    encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [to, parseEther(amount)] });
  expect(await open(await send({ to: PRACTICE_TOKEN, data: transfer('25') }))).toMatchObject({
    kind: 'Token payment',
    checks: verified,
    contents: [{ form: 'hex' }],
    transfers: [{ to, amount: { ...ether('25'), symbol: 'BRD' } }],
  });
  const overdrawn = await send({ to: PRACTICE_TOKEN, data: transfer('5000'), gas: 100_000n });
  expect(await open(overdrawn)).toMatchObject({ status: 'failed', transfers: [] });

  const block = await call('explorer.block', { networkId, id: paid.blockId! });
  expect(block).toMatchObject({
    hash: receipt.blockHash,
    transactions: [{ id: paid.id }],
    checks: [verified[0]],
  });
  expect(await search(block.hash)).toEqual({ kind: 'block', id: block.hash });
  expect(await search(` ${paid.id.slice(2).toUpperCase()}\n`)).toEqual({ kind: 'transaction', id: paid.id });
  expect(await search(to.toLowerCase())).toEqual({ kind: 'address', id: to });
  expect((await call('explorer.address', { networkId, id: to })).balances).toEqual([
    ether('0.500000000000000002'),
    { ...ether('25'), symbol: 'BRD' },
  ]);
  await expect(search(to.replace('8ba', '8bb'))).rejects.toMatchObject({ code: 'bad-address' });
  await expect(search(`0x${'1'.repeat(64)}`)).rejects.toThrow(/has no such transaction or block/);
  await expect(search('99999999')).rejects.toThrow(/has no such block/);
  await expect(open('not a hash')).rejects.toMatchObject({ code: 'not-found' });

  const imitation = '0x000000000000000000000000000000000000dEaD';
  await anvil.setCode({ address: imitation, bytecode: (await anvil.getCode({ address: PRACTICE_TOKEN }))! });
  const [imitated] = (await open(await send({ to: imitation, data: transfer('0') }))).transfers;
  expect(imitated.amount.symbol).toBe(`of token ${imitation} (“BRD”)`);

  await anvil.mine({ blocks: 25 });
  const first = await call('explorer.latest', { networkId });
  const second = await call('explorer.latest', { networkId, cursor: first.next! });
  const head = Number(await anvil.getBlockNumber());
  expect([...first.blocks, ...second.blocks].map(({ height }) => Number(height))).toEqual(
    Array.from({ length: head + 1 }, (_, index) => head - index),
  );
  expect(second.next).toBeNull();

  await anvil.setAutomine(false);
  const waiting = await anvil.sendTransaction({ account, chain: null, to, value: 1n });
  expect(await open(waiting)).toMatchObject({ status: 'pending', blockId: null, checks: verified });
});

test('a payment counts only once it is deep enough, and a node that changes it is caught', async () => {
  const { anvil, send } = await fundedChain();
  const hash = await send({ value: 1n });
  const relay = await startRelay(anvil.transport.url!);
  onTestFinished(relay.close);
  const chain = chains.find(({ id }) => id === networkId)!;
  const explorer = createExplorer(
    createNode(chain, createRpc({ http: createHttpClient(), chain, urls: async () => [relay.url] })),
  );
  const lie = (about: RegExp, change: object) => {
    relay.tamper = async ({ method }, forward) => {
      const reply = await forward();
      return about.test(method) ? { result: { ...reply.result, ...change } } : reply;
    };
  };

  const deeper = { ...chain, depth: 2 };
  const careful = createExplorer(
    createNode(deeper, createRpc({ http: createHttpClient(), chain, urls: async () => [relay.url] })),
  );
  expect(await careful.transaction(hash)).toMatchObject({ status: 'pending', confirmations: 1 });
  await anvil.mine({ blocks: 1 });
  expect(await careful.transaction(hash)).toMatchObject({ status: 'confirmed', confirmations: 2 });

  for (const change of [
    { value: '0xde0b6b3a7640000' },
    { to: PRACTICE_TOKEN },
    { from: to },
    { input: '0x01' },
    { r: 'junk' },
  ]) {
    lie(/getTransactionByHash/, change);
    expect((await explorer.transaction(hash))?.checks).toContainEqual({ what: 'signature', passed: false });
  }
  lie(/getBlockBy/, { timestamp: '0x1' });
  expect((await explorer.block('1', { cursor: undefined, limit: 1 }))?.checks).toEqual([
    { what: 'hash', passed: false },
  ]);
});
