import { createHash, randomBytes } from 'node:crypto';
import type { Database } from '../../../storage/database';

const CODE_MS = 30 * 24 * 3600_000;
/** After this many tries a code gets no more answers, so that one that went round cannot keep us busy. */
const MAX_TRIES = 20;

const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

function invite(db: Database, onlyFor: string | null, expiresAt: number): string {
  const secret = randomBytes(12).toString('base64url');
  const insert = 'INSERT INTO obyte_invitations (secret_hash, only_for, expires_at) VALUES (?, ?, ?)';
  db.run(insert, [hashOf(secret), onlyFor, expiresAt]);
  return secret;
}

/** The secret of a pairing code, which works once. */
export const newCodeSecret = (db: Database, now: number): string => invite(db, null, now + CODE_MS);

/** `spent` is used or expired. Nothing if it was never ours. */
export function redeemCode(db: Database, secret: string, now: number): 'good' | 'spent' | undefined {
  const code = db.get<{ tries: number; expires_at: number }>(
    'UPDATE obyte_invitations SET tries = tries + 1 WHERE secret_hash = ? AND only_for IS NULL AND tries < ? RETURNING *',
    [hashOf(secret), MAX_TRIES],
  );
  return code && (code.tries === 1 && now <= code.expires_at ? 'good' : 'spent');
}

/** What the device whose code we entered answers with. It is of use to no other, so it need not expire. */
export const newReplySecret = (db: Database, pubkey: string): string =>
  invite(db, pubkey, Number.MAX_SAFE_INTEGER);

export function redeemReply(db: Database, secret: string, pubkey: string): boolean {
  const remove = 'DELETE FROM obyte_invitations WHERE secret_hash = ? AND only_for = ?';
  return db.run(remove, [hashOf(secret), pubkey]).changes > 0;
}

export function dropReplySecrets(db: Database, pubkey: string): void {
  db.run('DELETE FROM obyte_invitations WHERE only_for = ?', [pubkey]);
}
