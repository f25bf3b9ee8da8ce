import { z } from 'zod';
import { msg, type Text } from '../../shared/messages/message';
import type { Settings } from '../storage/settings';
import type { Alerts } from './alerts';

/** More than a healthy node lags, and less than a wrong time zone. */
const TOLERANCE_MS = 30 * 60_000;
/** A ledger that makes many blocks at once runs ahead, by a second for each. */
const ON_DEMAND_TOLERANCE_MS = 12 * 3_600_000;
const MAX_REMEMBERED = 16;
/** In one run, so that a device that keeps changing its time cannot flood the user with notifications. */
const MAX_WARNINGS = 3;
const ALERT = { kind: 'notice', subject: 'clock' };

const Dismissed = z.object({ offsets: z.array(z.number()).catch([]) });

interface ClockReading {
  source: 'device' | 'ledger';
  id: string;
  name: Text;
  /** Unix ms. */
  time: number;
  /** The present may be much later, as on a ledger that makes blocks on demand. */
  atLeast?: boolean;
}

/** Warns for as long as this computer's clock disagrees with another, and not again once that was dismissed. */
export interface ClockWarning {
  compare(reading: ClockReading): void;
}

const agree = (one: number, other: number): boolean => Math.abs(one - other) <= TOLERANCE_MS;

export function createClockWarning(alerts: Alerts, settings: Settings): ClockWarning {
  const dismissed = settings.section('clock', Dismissed);
  /** The clocks that disagreed, oldest first. Each runs on by `performance.now()`, so setting ours settles it. */
  const disagreeing = new Map<string, { name: Text; origin: number }>();
  let isShown = false;
  let warningsLeft = MAX_WARNINGS;
  let isBorneOut = false;

  function remember({ id, name, time }: ClockReading): void {
    disagreeing.set(id, { name, origin: time - performance.now() });
    for (const oldest of [...disagreeing.keys()].slice(0, -MAX_REMEMBERED)) disagreeing.delete(oldest);
  }

  function findDisagreement(now: number): { name: Text; time: number } | undefined {
    const known = [0, ...dismissed.get().offsets];
    return [...disagreeing.values()]
      .map(({ name, origin }) => ({ name, time: Math.round(origin + performance.now()) }))
      .find(({ time }) => !known.some((offset) => agree(offset, time - now)));
  }

  function dismiss(offset: number): void {
    isShown = false;
    warningsLeft = 0;
    dismissed.update({ offsets: [...dismissed.get().offsets, offset].slice(-MAX_REMEMBERED) });
  }

  return {
    compare(reading) {
      const now = Date.now();
      if (reading.atLeast && reading.time < now + ON_DEMAND_TOLERANCE_MS) return;
      const agrees = agree(reading.time, now);
      // A ledger that agrees with this clock shows that a device that does not is the wrong one.
      if (reading.source === 'ledger') isBorneOut = agrees;
      if (agrees) disagreeing.delete(reading.id);
      else remember(reading);

      const other = isBorneOut ? undefined : findDisagreement(now);
      if (!other) {
        isShown = false;
        return alerts.clear(ALERT.kind, ALERT.subject);
      }
      if (!isShown && warningsLeft-- <= 0) return;
      isShown = true;
      const detail = msg('app.wrongClock.detail', { name: other.name, ours: now, theirs: other.time });
      alerts.raise({ ...ALERT, title: msg('app.wrongClock.title'), detail }, () => dismiss(other.time - now));
    },
  };
}
