import type { Context } from '../context';
import type { LedgerTime } from './ledger';
import { createRateLimit } from '../support/rate-limit';
import type { Ledgers } from './feature';

const HOUR_MS = 3_600_000;
/** Allows for a clock that is a day out, and a little more. */
const SLACK_MS = 26 * HOUR_MS;

/**
 * The earliest ledger time that a moment read off a computer's clock can stand for, or 0 if that cannot be
 * told. Used where no block height was noted.
 */
export function earliestLedgerTime(moment: number, now: number, ledger: LedgerTime | undefined): number {
  const ahead = ledger?.current ? Math.max(now - ledger.time, 0) : 0;
  const earliest = moment - ahead - SLACK_MS;
  // A moment in the ledger's future came from a clock that is wrong by more than the slack.
  return ledger && earliest > ledger.time ? 0 : Math.max(earliest, 0);
}

export async function ledgerTimeOf(
  ledgers: Pick<Ledgers, 'open'>,
  networkId: string,
  moment: number,
): Promise<number> {
  const ledger = await (await ledgers.open(networkId)).time?.();
  return earliestLedgerTime(moment, Date.now(), ledger);
}

/**
 * Returns a function that compares this computer's clock with that of a network in use, at most once in six
 * hours.
 */
export function createClockCheck(
  { clock, scheduler }: Pick<Context, 'clock' | 'scheduler'>,
  ledgers: Ledgers,
): (networkId: string) => void {
  const rate = createRateLimit({ count: 1, perMs: 6 * HOUR_MS });
  const asking = new Set<string>();

  async function check(networkId: string): Promise<void> {
    const reading = await (await ledgers.open(networkId)).time?.();
    rate.take(networkId);
    if (!reading || scheduler.closing.aborted) return;
    const { name } = ledgers.network(networkId);
    clock.compare({
      source: 'ledger',
      id: networkId,
      name,
      time: reading.time,
      atLeast: !reading.current,
    });
  }

  return (networkId) => {
    if (rate.isSpent(networkId) || asking.has(networkId) || !ledgers.isOpen(networkId)) return;
    asking.add(networkId);
    // A server that is out of reach is reported where its answer matters.
    void check(networkId)
      .catch(() => undefined)
      .finally(() => asking.delete(networkId));
  };
}
