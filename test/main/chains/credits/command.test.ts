import { expect, test } from 'vitest';
import { runCli } from '../../../support/commands';
import { startCreditsGateway } from '../../../support/credits-gateway';
import { hashOf, startCreditsNode, timeOf } from '../../../support/credits-node';
import { closedAfterTest } from './support';

const block = (sequence: number) => ({ sequence, hash: hashOf(sequence), time: timeOf(sequence) });

test('PoolListGet sends one request and prints its blocks', async () => {
  const node = await closedAfterTest(startCreditsNode());
  const { code, result } = await runCli([
    'credits',
    'PoolListGet',
    'offset=1',
    'limit=2',
    '--node',
    node.address,
  ]);
  expect(code).toBe(0);
  expect(result.blocks).toMatchObject([block(299), block(298)]);
  expect(node.calls).toEqual(['PoolListGet(1,2)']);
});

test('GetBlocks takes keys in any case, and says where the chain ended', async () => {
  const gateway = await closedAfterTest(startCreditsGateway({ wraps: false }));
  const keys = ['beginsequence=299', 'EndSequence=305', 'transactions=True'];
  const { result, stderr } = await runCli(['credits', 'GetBlocks', ...keys, '--node', gateway.url]);
  expect(result).toMatchObject({
    blocks: [block(299), block(300)],
    missingFrom: 301,
    asked: { Transactions: true },
  });
  expect(stderr).toContain('stopped before block 301');
});

test.each([
  [['GetBlocks', 'ExtraTransactionDetails=true'], /one of these keys/],
  [['PoolListGet', 'offset=-1'], /offset must be a whole number/],
])('%s fails before any request', async (args, message) => {
  const node = await closedAfterTest(startCreditsNode());
  const { code, result } = await runCli(['credits', ...args, '--node', node.address]);
  expect(code).toBe(1);
  expect(result.error.message).toMatch(message);
  expect(node.calls).toEqual([]);
});
