import { BackOff } from './back-off';

const MAX_ENTRIES = 2000;
const RETRY = { firstMs: 1000, factor: 4, longestMs: 6 * 3600_000 };

/** A map that forgets its oldest entries. */
class BoundedMap<Key, Value> extends Map<Key, Value> {
  override set(key: Key, value: Value): this {
    this.delete(key);
    const [oldest] = this.keys();
    if (this.size >= MAX_ENTRIES && oldest !== undefined) this.delete(oldest);
    return super.set(key, value);
  }
}

/** Only one transaction can have an account's nonce. */
export const nonceKey = ({ from, nonce }: { from: string; nonce: number }): string => `${from}:${nonce}`;

/** How far the search for one transaction has come: `unread` holds the first and last block of each range. */
interface Search {
  upTo: number;
  unread: [from: number, to: number][];
}

/** What an open ledger has learnt, so that nobody pays for the same data twice. A change of servers clears it. */
export interface NodeCache<Inclusion> {
  /** By transaction id, in blocks that are deep enough. */
  settled: Map<string, Inclusion>;
  /** Our own payments, in blocks that could still be undone. */
  unsettled: Map<string, Inclusion>;
  /** The id of the settled transaction that used a nonce, by `nonceKey`. */
  idByNonce: Map<string, string>;
  /** The `nonceKey` that a transaction was signed for, by its id. */
  nonceById: Map<string, string>;
  /** Unix ms, by height. */
  blockTimes: Map<number, number>;
  searches: Map<string, Search>;
  /** When something that no server would hand out is next asked for. */
  retry(what: string): BackOff;
}

export function createCache<Inclusion>(): NodeCache<Inclusion> {
  const retries = new BoundedMap<string, BackOff>();
  return {
    settled: new BoundedMap(),
    unsettled: new BoundedMap(),
    idByNonce: new BoundedMap(),
    nonceById: new BoundedMap(),
    blockTimes: new BoundedMap(),
    searches: new BoundedMap(),
    retry(what) {
      const backOff = retries.get(what) ?? new BackOff(RETRY);
      retries.set(what, backOff);
      return backOff;
    },
  };
}
