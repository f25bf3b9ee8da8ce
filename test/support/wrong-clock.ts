import { execFileSync } from 'node:child_process';

/**
 * The environment of a process whose clock is off by `offsetSeconds`, while its timers keep their pace.
 * Only the library is used, since the `faketime` command does not pass signals on.
 */
export function wrongClock(offsetSeconds: number): Record<string, string> {
  const library = execFileSync('faketime', ['-m', '-f', '+0', 'printenv', 'LD_PRELOAD'], {
    encoding: 'utf8',
  });
  return {
    LD_PRELOAD: library.trim(),
    FAKETIME: `${offsetSeconds < 0 ? '' : '+'}${Math.round(offsetSeconds)}`,
    FAKETIME_DONT_FAKE_MONOTONIC: '1',
  };
}
