import { z } from 'zod';
import { msg, type Text } from '../../shared/messages/message';
import type { Settings } from '../storage/settings';
import type { Alerts } from './alerts';

/** More than a healthy node lags, and less than a wrong time zone. */
const TOLERANCE_MS = 30 * 60_000;
/** A ledger that makes many blocks at once runs ahead, by a second for each. */
const ON_DEMAND_TOLERANCE_MS = 12 * 3_600_000;
const MAX_REMEMBERED = 16;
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

/** Says when this computer's clock disagrees with another: once in a run, and not again once it was dismissed. */
export interface ClockWarning {
  compare(reading: ClockReading): void;
}

const agree = (one: number, other: number): boolean => Math.abs(one - other) <= TOLERANCE_MS;

export function createClockWarning(alerts: Alerts, settings: Settings): ClockWarning {
  const dismissed = settings.section('clock', Dismissed);
  let warnedBy: string | undefined;
  let isBorneOut = false;

  return {
    compare({ source, id, name, time, atLeast }) {
      const now = Date.now();
      if (atLeast && time < now + ON_DEMAND_TOLERANCE_MS) return;
      const agrees = agree(time, now);
      // A ledger that agrees with this clock shows that a device that does not is the wrong one.
      if (source === 'ledger') isBorneOut = agrees;
      if (agrees && (isBorneOut || id === warnedBy)) alerts.clear(ALERT.kind, ALERT.subject);
      const { offsets } = dismissed.get();
      const offset = time - now;
      if (agrees || isBorneOut || warnedBy !== undefined || offsets.some((one) => agree(one, offset))) return;
      warnedBy = id;
      const detail = msg('app.wrongClock.detail', { name, ours: now, theirs: time });
      alerts.raise({ ...ALERT, title: msg('app.wrongClock.title'), detail }, () =>
        dismissed.update({ offsets: [...offsets, offset].slice(-MAX_REMEMBERED) }),
      );
    },
  };
}
