import { z } from 'zod';
import { Receipt } from '../../shared/contract/content';
import type { Subject } from '../../shared/contract/stamps';
import type { Database } from '../storage/database';

const MAX_TRAVELLING = 8;
const MAX_RECEIVED_KEPT = 24;
const MAX_TEXT_CHARACTERS = 4096;

export function parseReceipts(value: unknown): Receipt[] | undefined {
  return z.array(Receipt).max(MAX_TRAVELLING).safeParse(value).data;
}

export function parseReceiptsText(text: string): Receipt[] | undefined {
  try {
    return text.length <= MAX_TEXT_CHARACTERS ? parseReceipts(JSON.parse(text)) : undefined;
  } catch {
    return undefined;
  }
}

/** The user's own receipts first, then the latest. */
export function receiptsFor(db: Database, { kind, id }: Subject): Receipt[] {
  return db.all<Receipt>(
    `SELECT 1 AS version, network, transaction_id AS "transaction", sha256 FROM stamp_receipts
     WHERE subject_kind = ? AND subject_id = ? ORDER BY own DESC, id DESC`,
    [kind, id],
  );
}

/** Receipts for the content that is sent come first. The others go too: they show that it was changed. */
export function travellingReceipts(db: Database, subject: Subject, sha256?: string): Receipt[] {
  return receiptsFor(db, subject)
    .sort((a, b) => Number(b.sha256 === sha256) - Number(a.sha256 === sha256))
    .slice(0, MAX_TRAVELLING);
}

export function saveReceipts(
  db: Database,
  { kind, id }: Subject,
  receipts: Receipt[],
  { own = false } = {},
): void {
  if (receipts.length === 0) return;
  for (const { network, transaction, sha256 } of [...receipts].reverse()) {
    db.run(
      `INSERT OR IGNORE INTO stamp_receipts (subject_kind, subject_id, network, transaction_id, sha256, own)
       VALUES (?, ?, ?, ?, ?, ?)`,
      [kind, id, network, transaction, sha256, own],
    );
  }
  // Receipts that proved true outlast a flood of made-up ones.
  db.run(
    `DELETE FROM stamp_receipts WHERE id IN (
       SELECT id FROM stamp_receipts LEFT JOIN stamp_facts AS fact USING (network, transaction_id, sha256)
       WHERE subject_kind = ? AND subject_id = ? AND NOT own
       ORDER BY fact.time IS NULL, id DESC LIMIT -1 OFFSET ?)`,
    [kind, id, MAX_RECEIVED_KEPT],
  );
}

export function forgetReceipts(db: Database, { kind, id }: Subject): void {
  db.run('DELETE FROM stamp_receipts WHERE subject_kind = ? AND subject_id = ?', [kind, id]);
}

export function stampedPaths(db: Database): Set<string> {
  const rows = db.all<{ path: string }>(
    `SELECT subject_id AS path FROM stamp_receipts WHERE subject_kind = 'file'`,
  );
  return new Set(rows.map(({ path }) => path));
}

export function wasStampedHere(db: Database, { network, transaction }: Receipt): boolean {
  const own = 'SELECT 1 FROM stamp_receipts WHERE own AND network = ? AND transaction_id = ?';
  return db.get(own, [network, transaction]) !== undefined;
}
