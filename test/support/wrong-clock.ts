import { execFileSync } from 'node:child_process';

// The loader fills in `$LIB`. The `faketime` command is not used: it does not pass signals on, and it fails when a
// killed process that had its id has left a semaphore behind.
const LIBRARY = '/usr/$LIB/faketime/libfaketimeMT.so.1';

const clockEnvironment = (offset: string) => ({
  LD_PRELOAD: LIBRARY,
  FAKETIME: offset,
  FAKETIME_DONT_FAKE_MONOTONIC: '1',
});

/** The environment of a process whose clock is off by `offsetSeconds`, while its timers keep their pace. */
export function wrongClock(offsetSeconds: number): Record<string, string> {
  // The loader only warns of a missing library, and the tests would then pass with a clock that is right.
  const env = { ...process.env, ...clockEnvironment('2010-06-01 12:00:00') };
  if (execFileSync('date', ['+%Y'], { env, encoding: 'utf8' }).trim() !== '2010')
    throw new Error(`${LIBRARY} does not change the clock.`);
  return clockEnvironment(`${offsetSeconds < 0 ? '' : '+'}${Math.round(offsetSeconds)}`);
}
