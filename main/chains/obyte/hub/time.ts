import type { LedgerTime } from '../../../ledgers/ledger';
import { chash160 } from '../codec/address';
import type { Request } from './connection';
import { isRefusal } from './refusal';

/** A hub tells its clock only in its quote for a new unit. One for an address with no key gives nothing away. */
export async function hubTime(request: Request): Promise<LedgerTime> {
  const nobody = [chash160('nobody')];
  try {
    const quote = await request('light/get_parents_and_last_ball_and_witness_list_unit', {
      from_addresses: nobody,
      output_addresses: nobody,
    });
    return { time: quote.timestamp * 1000, current: true };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // A hub that is catching up finds no parents to quote.
    const { timestamp } = await request('get_last_stable_unit_props', undefined);
    if (timestamp === undefined) throw error;
    return { time: timestamp * 1000, current: false };
  }
}
