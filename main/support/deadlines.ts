/** A clock whose battery is dead is out by many years. Nothing that has a deadline waits nearly that long. */
const JUMP_MS = 2 * 365 * 86_400_000;

/** Whether two readings of a clock lie so far apart that it must have been set in between. */
export const isClockJump = (one: number, other: number): boolean => Math.abs(one - other) > JUMP_MS;

/** Setting the clock by years ends nothing. */
export const hasPassed = (deadline: number, now = Date.now()): boolean =>
  deadline <= now && !isClockJump(deadline, now);
