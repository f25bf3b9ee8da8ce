import type { Database } from '../../../storage/database';

/** Takes back every unit of a network, so that each has to be proven again. */
export function forgetProofs(db: Database, networkId: string): void {
  const ofNetwork = 'book_id IN (SELECT id FROM obyte_books WHERE network_id = ?)';
  db.transaction(() => {
    db.run(
      `INSERT OR REPLACE INTO obyte_units (book_id, unit, state, is_own, content)
       SELECT book_id, unit, 'dropped', is_own, content FROM obyte_units WHERE ${ofNetwork}`,
      [networkId],
    );
    db.run(`UPDATE obyte_addresses SET scanned = 0 WHERE ${ofNetwork}`, [networkId]);
  });
}
