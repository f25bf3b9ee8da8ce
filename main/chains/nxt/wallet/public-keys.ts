import type { Database } from '../../../storage/database';
import type { Client } from '../client/client';
import { fetchPublicKey } from '../client/verified';
import { accountIdOf } from '../codec/keys';

/** An account's number is a hash of its key, so a key learnt anywhere holds on every network. */
export function rememberPublicKey(db: Database, publicKey: Uint8Array): void {
  db.run('INSERT OR IGNORE INTO nxt_public_keys VALUES (?, ?)', [String(accountIdOf(publicKey)), publicKey]);
}

export function knownPublicKey(db: Database, account: bigint): Uint8Array | undefined {
  return db.get<{ key: Uint8Array }>('SELECT public_key AS key FROM nxt_public_keys WHERE account = ?', [
    String(account),
  ])?.key;
}

export async function findPublicKey(
  db: Database,
  client: Client,
  account: bigint,
): Promise<Uint8Array | undefined> {
  const known = knownPublicKey(db, account);
  if (known) return known;
  const fetched = await fetchPublicKey(client, account);
  if (fetched) rememberPublicKey(db, fetched);
  return fetched;
}
