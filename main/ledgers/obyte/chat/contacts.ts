import { createHash, randomBytes } from 'node:crypto';
import type { Database } from '../../../storage/database';

const INVITATION_MS = 30 * 24 * 3600_000;

export interface Contact {
  /** The network and the device address, which also names the conversation. */
  key: string;
  networkId: string;
  pubkey: string;
  hub: string;
  name: string;
  paired: number;
}

export function findContact(db: Database, key: string): Contact | undefined {
  return db.get(
    'SELECT key, network_id AS networkId, pubkey, hub, name, paired FROM obyte_contacts WHERE key = ?',
    [key],
  );
}

export function saveContact(db: Database, { key, networkId, pubkey, hub, name, paired }: Contact): void {
  db.run('INSERT OR REPLACE INTO obyte_contacts VALUES (?, ?, ?, ?, ?, ?)', [
    key,
    networkId,
    pubkey,
    hub,
    name,
    paired,
  ]);
}

export function hubsOfContacts(db: Database, networkId: string): string[] {
  return db
    .all<{ hub: string }>('SELECT DISTINCT hub FROM obyte_contacts WHERE network_id = ? AND paired', [
      networkId,
    ])
    .map(({ hub }) => hub);
}

const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

/** A pairing secret that works once; with `onlyFor`, only for the device with that key. */
export function invite(db: Database, onlyFor: string | null): string {
  const secret = randomBytes(12).toString('base64url');
  db.run('DELETE FROM obyte_invitations WHERE expires_at < ?', [Date.now()]);
  db.run('INSERT INTO obyte_invitations VALUES (?, ?, ?)', [
    hashOf(secret),
    onlyFor,
    Date.now() + INVITATION_MS,
  ]);
  return secret;
}

export function redeem(db: Database, secret: string, pubkey: string): boolean {
  const used = db.run(
    'DELETE FROM obyte_invitations WHERE secret_hash = ? AND coalesce(only_for, ?) = ? AND expires_at >= ?',
    [hashOf(secret), pubkey, pubkey, Date.now()],
  );
  return used.changes > 0;
}
