import { expect, onTestFinished, test, vi } from 'vitest';
import { createRateLimit } from '../../../main/support/rate-limit';

test('each key has its own allowance, which comes back when its window ends', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const limit = createRateLimit({ count: 2, perMs: 1000 });
  expect([limit.take('a'), limit.isSpent('a'), limit.take('a'), limit.isSpent('a')]).toEqual([
    true,
    false,
    true,
    true,
  ]);
  expect([limit.take('a'), limit.take('b')]).toEqual([false, true]);
  vi.advanceTimersByTime(1001);
  expect(limit.take('a')).toBe(true);
});
