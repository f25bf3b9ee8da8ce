import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createScheduler } from '../../../main/support/scheduler';
import { AppError } from '../../../shared/errors';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

const pass = vi.advanceTimersByTimeAsync;
const pause = (ms) => new Promise<void>((resolve) => setTimeout(resolve, ms));

function started() {
  const failures: string[] = [];
  const scheduler = createScheduler((name) => failures.push(name));
  scheduler.start();
  return { scheduler, failures };
}

test('a job waits for the start unless it is immediate, and never runs inside its caller', async () => {
  const scheduler = createScheduler(() => undefined);
  const ran: string[] = [];
  scheduler.add('later', () => void ran.push('later')).wake();
  scheduler.add('now', () => void ran.push('now'), { immediate: true }).wake();
  expect(ran).toEqual([]);
  await pass(1000);
  expect(ran).toEqual(['now']);
  scheduler.start();
  await pass(1000);
  expect(ran).toEqual(['now', 'later']);
  expect(vi.getTimerCount()).toBe(0);
});

test('wakes during a run add one run after it, and the sooner of two wakes stands', async () => {
  const times: number[] = [];
  const zero = performance.now();
  const job = started().scheduler.add('slow', async () => {
    times.push(performance.now() - zero);
    await pause(100);
  });
  job.wake(10);
  job.wake(50);
  await pass(20);
  job.wake(5);
  job.wake(5);
  await pass(1000);
  expect(times).toEqual([10, expect.closeTo(110, -1)]);
});

test('a job repeats at its own pace until it is cancelled, also in the middle of a run', async () => {
  let runs = 0;
  const job = started().scheduler.add('repeating', () => pause(100).then(() => ++runs && 900));
  job.wake();
  await pass(2050);
  job.cancel();
  await pass(10_000);
  expect(runs).toBe(3);
});

test('a failure is logged and retried in a minute, and a locked wallet is not logged', async () => {
  const { scheduler, failures } = started();
  const errors = [new Error('a bug'), new AppError('locked', '')];
  let runs = 0;
  scheduler.add('failing', () => (errors[runs++] ? Promise.reject(errors[runs - 1]) : undefined)).wake();
  await pass(59_000);
  expect(runs).toBe(1);
  await pass(600_000);
  expect([runs, failures]).toEqual([3, ['failing']]);
});

test('closing aborts the signal and leaves no timer, whatever a run under way asks for', async () => {
  const { scheduler } = started();
  scheduler.add('waiting', () => undefined).wake(5000);
  scheduler.add('running', () => pause(100).then(() => 1000)).wake();
  await pass(50);
  scheduler.close();
  await pass(100);
  expect(scheduler.closing.reason).toMatchObject({ code: 'closing' });
  expect(vi.getTimerCount()).toBe(0);
});
