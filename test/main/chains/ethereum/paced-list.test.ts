import { expect, test } from 'vitest';
import { z } from 'zod';
import { pacedList } from '../../../../main/chains/ethereum/rpc/paced-list';
import { parseAsyncOrFail } from '../../../../shared/parse';

const Receipts = pacedList(z.object({ logs: pacedList(z.string().transform(Number)) }));
const parse = (value: unknown) => parseAsyncOrFail(Receipts, value, { code: 'bad-reply', problem: 'Bad' });

test('a paced list keeps its order, and names the entry at fault', async () => {
  expect(await parse([{ logs: ['1', '2'] }, { logs: [] }])).toEqual([{ logs: [1, 2] }, { logs: [] }]);
  await expect(parse([{ logs: [] }, { logs: ['1', '2', 3] }])).rejects.toThrow(
    /1\.logs\.2: .*expected string/,
  );
  await expect(parse([{ logs: Array(100_001).fill('1') }])).rejects.toThrow(/0\.logs: Too big/);
});
