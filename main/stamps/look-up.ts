import type { Receipt } from '../../shared/contract/content';
import type { StampView } from '../../shared/contract/stamps';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';

interface Fact {
  sha256: string;
  address: string;
  time: number;
}

type Unproven = Extract<StampView['state'], 'not-found' | 'waiting' | 'network-off' | 'unreachable'>;

/** What our own node says of a receipt's transaction. A final answer is kept, and not asked for again. */
export async function lookUpStamp(
  { db, log }: Pick<Context, 'db' | 'log'>,
  ledgers: Pick<Ledgers, 'isOn' | 'open'>,
  { network, transaction }: Receipt,
): Promise<Fact | Unproven> {
  const known = db.get<Fact>('SELECT * FROM stamp_facts WHERE network = ? AND transaction_id = ?', [
    network,
    transaction,
  ]);
  if (known) return known;
  if (!ledgers.isOn(network)) return 'network-off';
  try {
    const stamp = await (await ledgers.open(network)).stamps?.read(transaction);
    if (!stamp) return 'not-found';
    if (!stamp.final) return 'waiting';
    const { hash, address, time } = stamp;
    db.run('INSERT OR IGNORE INTO stamp_facts VALUES (?, ?, ?, ?, ?)', [
      network,
      transaction,
      hash,
      address,
      time,
    ]);
    return { sha256: hash, address, time };
  } catch (error) {
    log.warn('A stamp could not be checked', error);
    return 'unreachable';
  }
}
