import type { SpendingQuery } from '../../../ledgers/ledger';
import type { LightClient } from '../light-client';
import type { HistorySync } from './history-sync';
import type { OwnUnit } from './unit-store';

function isAfter({ index, timestamp, state }: OwnUnit, { height, time }: SpendingQuery['since']): boolean {
  if (height !== undefined) return index === null || index > height;
  // A pending unit is yet to be included, whenever it was written.
  return state === 'pending' || !timestamp || timestamp >= Math.floor(time / 1000);
}

export async function signedElsewhere(
  { account, own, explained, since }: SpendingQuery,
  { historySync, client }: { historySync: HistorySync; client: LightClient },
): Promise<boolean> {
  const store = await historySync.sync(account, { force: true });
  const known = new Set([...own.map(({ transactionId }) => transactionId), ...explained]);
  const others = store.ownUnits().filter(({ unit }) => !known.has(unit));
  if (others.length === 0) return false;
  // Indexes above the stable one are still handed out anew, so a height up there says nothing.
  const isComparable = since.height !== undefined && since.height <= (await client.stableIndex());
  return others.some((unit) => isAfter(unit, isComparable ? since : { time: since.time }));
}
