import { randomUUID } from 'node:crypto';
import type { Database } from '../../../storage/database';
import { inputsOf, outputsOf, type Coin, type OutputRef } from '../codec/payments';
import type { CheckedUnit, UnitState } from '../codec/proof';
import { readStored } from '../codec/stored-json';
import { Unit } from '../codec/unit';

export interface OwnAddress {
  address: string;
  /** Null for an address that is only watched. */
  pubkey: string | null;
  chain: number;
  position: number;
}

export interface StoredUnit extends CheckedUnit {
  isOwn: boolean;
}

/** `dropped`: the unit was pending, and the hub no longer shows it. */
type StoredState = UnitState | 'dropped';

interface UnitChanges {
  /** The last one that these cover. */
  revision: number;
  units: StoredUnit[];
  dropped: string[];
}

/** A unit that one of the account's addresses signed, and that has or may yet have an effect. */
export interface OwnUnit {
  unit: string;
  state: 'pending' | 'final';
  index: number | null;
  /** Unix seconds. */
  timestamp: number | null;
}

/** What is known of one account's addresses and units. The tables call it a book. */
export interface UnitStore {
  id: string;
  addresses: () => (OwnAddress & { scanned: number; used: number })[];
  addAddresses: (addresses: OwnAddress[]) => void;
  markScanned: (addresses: string[]) => void;
  /** `units` are newest first. Returns whether anything changed. */
  record: (units: CheckedUnit[]) => boolean;
  dropPendingExcept: (kept: ReadonlySet<string>) => boolean;
  /** Newest first. */
  finalUnits: (query: { fromIndex: number; limit: number }) => { unit: string; index: number }[];
  hasPending: () => boolean;
  stateOf: (unit: string) => StoredState | undefined;
  /** Unspent, and final or the change of our own payment. Largest first. */
  spendable: () => Coin[];
  isSpentForGood: (coin: OutputRef) => boolean;
  /** The main chain index of the first unit that this address signed: null while it has none. */
  firstAuthored: (address: string) => { index: number | null; state: UnitState } | undefined;
  ownUnitCount: () => number;
  ownUnits: () => OwnUnit[];
  /** The next changes after `revision`, or nothing if there are none. */
  changesSince: (revision: number, limit: number) => UnitChanges | undefined;
  /** Own units that hold more than payments, newest first. */
  latestPosts: (limit: number) => StoredUnit[];
  purgeDropped: (upToRevision: number) => void;
}

interface UnitRow {
  revision: number;
  unit: string;
  state: StoredState;
  is_own: number;
  content: string;
}

/** SQLite's JSON functions fail a whole query over one damaged row. */
const CONTENT = "iif(json_valid(content), content, '{}')";

/** Leaves out what was dropped, and a damaged row, whose coins still count. */
function readUnits(rows: UnitRow[]): StoredUnit[] {
  return rows.flatMap(({ state, is_own, content }) => {
    if (state === 'dropped') return [];
    const unit = readStored(Unit, content);
    return unit ? [{ unit, state, isOwn: is_own === 1 }] : [];
  });
}

export function openUnitStore(db: Database, networkId: string, main: OwnAddress): UnitStore {
  const known = db.get<{ id: string }>('SELECT id FROM obyte_books WHERE network_id = ? AND address = ?', [
    networkId,
    main.address,
  ]);
  const id = known?.id ?? randomUUID();

  const addresses: UnitStore['addresses'] = () =>
    db.all(
      'SELECT address, pubkey, chain, position, scanned, used FROM obyte_addresses WHERE book_id = ? ORDER BY chain, position',
      [id],
    );

  function addAddresses(added: OwnAddress[]): void {
    db.transaction(() => {
      db.run('INSERT OR IGNORE INTO obyte_books VALUES (?, ?, ?)', [id, networkId, main.address]);
      for (const { address, pubkey, chain, position } of added) {
        db.run(
          `INSERT INTO obyte_addresses (book_id, address, pubkey, chain, position) VALUES (?, ?, ?, ?, ?)
           ON CONFLICT DO UPDATE SET pubkey = coalesce(excluded.pubkey, pubkey)`,
          [id, address, pubkey, chain, position],
        );
      }
    });
  }
  if (!known) addAddresses([main]);

  const find = (unit: string): UnitRow | undefined =>
    db.get('SELECT * FROM obyte_units WHERE book_id = ? AND unit = ?', [id, unit]);

  function write(unit: Unit, state: UnitState, own: ReadonlySet<string>): void {
    const authors = new Set(unit.authors.map(({ address }) => address).filter((address) => own.has(address)));
    db.run('DELETE FROM obyte_units WHERE book_id = ? AND unit = ?', [id, unit.unit]);
    const { rowId } = db.run(
      'INSERT INTO obyte_units (book_id, unit, state, main_chain_index, is_own, content) VALUES (?, ?, ?, ?, ?, ?)',
      [id, unit.unit, state, unit.main_chain_index ?? null, authors.size > 0, JSON.stringify(unit)],
    );
    if (state === 'void') return;
    const coins = outputsOf(unit).filter(({ address }) => own.has(address));
    for (const { message_index, output_index, address, asset, amount } of coins)
      db.run('INSERT INTO obyte_coins VALUES (?, ?, ?, ?, ?, ?)', [
        rowId,
        message_index,
        output_index,
        address,
        asset,
        String(amount),
      ]);
    for (const address of authors) db.run('INSERT INTO obyte_authors VALUES (?, ?)', [rowId, address]);
    // Only a unit that one of our addresses signed can spend our coins.
    for (const input of authors.size > 0 ? inputsOf(unit) : [])
      db.run('INSERT INTO obyte_spends VALUES (?, ?, ?, ?)', [
        rowId,
        input.unit,
        input.message_index,
        input.output_index,
      ]);
    for (const address of [...authors, ...coins.map((coin) => coin.address)])
      db.run('UPDATE obyte_addresses SET used = 1 WHERE book_id = ? AND address = ? AND NOT used', [
        id,
        address,
      ]);
  }

  function record(units: CheckedUnit[]): boolean {
    const all = addresses();
    const own = new Set(all.map(({ address }) => address));
    const fresh = new Set(all.filter(({ scanned }) => !scanned).map(({ address }) => address));
    let changed = false;
    for (const { unit, state } of [...units].reverse()) {
      const earlier = find(unit.unit);
      const parties = [...unit.authors, ...outputsOf(unit)].map(({ address }) => address);
      if (!earlier && !parties.some((address) => own.has(address))) continue;
      // What was proven stays so, whatever a hub leaves out later.
      const next = earlier?.state === 'final' || earlier?.state === 'void' ? earlier.state : state;
      if (earlier?.state === next && !parties.some((address) => fresh.has(address))) {
        if (next === 'pending')
          db.run('UPDATE obyte_units SET main_chain_index = ? WHERE revision = ?', [
            unit.main_chain_index ?? null,
            earlier.revision,
          ]);
        continue;
      }
      const withContent = earlier && !unit.messages ? readStored(Unit, earlier.content) : undefined;
      write(withContent ?? unit, next, own);
      changed = true;
    }
    return changed;
  }

  function dropPendingExcept(kept: ReadonlySet<string>): boolean {
    // Replacing the row gives it a new revision, and deletes its coins and spends.
    const { changes } = db.run(
      `INSERT OR REPLACE INTO obyte_units (book_id, unit, state, main_chain_index, is_own, content)
       SELECT book_id, unit, 'dropped', main_chain_index, is_own, content FROM obyte_units
       WHERE book_id = ? AND state = 'pending' AND unit NOT IN (SELECT value FROM json_each(?))`,
      [id, JSON.stringify([...kept])],
    );
    return changes > 0;
  }

  const spendsOf = (coin: string): string =>
    `SELECT 1 FROM obyte_spends s CROSS JOIN obyte_units spender USING (revision)
     WHERE (s.unit, s.message_index, s.output_index) = (${coin}) AND spender.book_id = :book`;

  return {
    id,
    addresses,
    addAddresses,
    record: (units) => db.transaction(() => record(units)),
    dropPendingExcept,
    markScanned(scanned) {
      db.run(
        'UPDATE obyte_addresses SET scanned = 1 WHERE book_id = ? AND address IN (SELECT value FROM json_each(?))',
        [id, JSON.stringify(scanned)],
      );
    },
    finalUnits: ({ fromIndex, limit }) =>
      db.all(
        `SELECT unit, main_chain_index AS "index" FROM obyte_units
         WHERE book_id = ? AND state IN ('final', 'void') AND main_chain_index >= ? ORDER BY 2 DESC LIMIT ?`,
        [id, fromIndex, limit],
      ),
    hasPending: () =>
      db.get("SELECT 1 FROM obyte_units WHERE book_id = ? AND state = 'pending' LIMIT 1", [id]) !== undefined,
    stateOf: (unit) => find(unit)?.state,
    spendable: () =>
      db
        .all<Omit<Coin, 'amount'> & { amount: string }>(
          `SELECT u.unit, message_index, output_index, address, asset, amount
           FROM obyte_units u JOIN obyte_coins c USING (revision)
           WHERE book_id = :book AND (state = 'final' OR is_own)
             AND NOT EXISTS (${spendsOf('u.unit, c.message_index, c.output_index')})
           ORDER BY CAST(amount AS INTEGER) DESC, u.unit, message_index, output_index`,
          { ':book': id },
        )
        .map((coin) => ({ ...coin, amount: BigInt(coin.amount) })),
    isSpentForGood: ({ unit, message_index, output_index }) =>
      db.get(`${spendsOf(':unit, :message, :output')} AND spender.state = 'final'`, {
        ':book': id,
        ':unit': unit,
        ':message': message_index,
        ':output': output_index,
      }) !== undefined,
    firstAuthored: (address) =>
      db.get(
        `SELECT main_chain_index AS "index", state FROM obyte_units JOIN obyte_authors USING (revision)
         WHERE book_id = ? AND address = ? ORDER BY main_chain_index NULLS LAST LIMIT 1`,
        [id, address],
      ),
    ownUnitCount: () =>
      db.get<{ count: number }>(
        "SELECT count(*) AS count FROM obyte_units WHERE book_id = ? AND is_own AND state != 'dropped'",
        [id],
      )?.count ?? 0,
    ownUnits: () =>
      db.all(
        `SELECT unit, state, main_chain_index AS "index", ${CONTENT} ->> 'timestamp' AS timestamp
         FROM obyte_units WHERE book_id = ? AND is_own AND state IN ('pending', 'final')`,
        [id],
      ),
    changesSince(revision, limit) {
      const rows = db.all<UnitRow>(
        'SELECT * FROM obyte_units WHERE +book_id = ? AND revision > ? ORDER BY revision LIMIT ?',
        [id, revision, limit],
      );
      const last = rows.at(-1);
      const dropped = rows.filter(({ state }) => state === 'dropped').map(({ unit }) => unit);
      return last && { revision: last.revision, units: readUnits(rows), dropped };
    },
    latestPosts: (limit) =>
      readUnits(
        db.all<UnitRow>(
          `SELECT * FROM obyte_units WHERE +book_id = ? AND is_own AND state IN ('pending', 'final')
             AND EXISTS (SELECT 1 FROM json_each(${CONTENT}, '$.messages')
                         WHERE type = 'object' AND value ->> 'app' != 'payment')
           ORDER BY revision DESC LIMIT ?`,
          [id, limit],
        ),
      ),
    purgeDropped: (upToRevision) =>
      void db.run("DELETE FROM obyte_units WHERE book_id = ? AND state = 'dropped' AND revision <= ?", [
        id,
        upToRevision,
      ]),
  };
}
