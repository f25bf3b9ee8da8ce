import { AppError } from '../../shared/errors';
import { paymentsText } from '../../shared/text/payments';
import type { Sighting } from '../ledgers/ledger';
import type { Books } from './books';
import type { ExpectedPayment, Verdict } from './payments';

type Settled = Extract<Sighting, { state: 'settled' }>;

const refuse = (code: keyof typeof paymentsText.incoming): Verdict => ({
  state: 'refused',
  code,
  reason: paymentsText.incoming[code],
});

const bareHex = (data: string): string => data.replace(/^0x/i, '').toLowerCase();

function matches(
  { transfers, call }: Settled,
  to: string,
  { assetId, amount, data }: ExpectedPayment,
): boolean {
  const received = transfers
    .filter((transfer) => transfer.to === to && transfer.assetId === assetId)
    .reduce((sum, transfer) => sum + transfer.amount, 0n);
  return (
    received === amount && (data === undefined || (call?.to === to && bareHex(call.data) === bareHex(data)))
  );
}

function isAfter({ height, time }: Settled, { askedAt, askedAtHeight }: ExpectedPayment): boolean {
  if (height !== undefined && askedAtHeight !== undefined) return height > askedAtHeight;
  // Ledgers count whole seconds.
  return time >= Math.floor(askedAt / 1000) * 1000;
}

/** For a question that can wait until the node is back. */
export function unlessUnreachable<Value>(asking: Promise<Value>): Promise<Value | undefined> {
  return asking.catch((error: unknown) => {
    if (error instanceof AppError) return undefined;
    throw error;
  });
}

/** The payer's word is only a pointer: our own node decides. */
export async function verifyIncoming(books: Books, expected: ExpectedPayment): Promise<Verdict> {
  const { key, networkId, transactionId } = expected;
  const { db } = books.context;
  const to = (await books.accounts.keys(networkId)).parseAddress(expected.to);
  const sighting = await unlessUnreachable(
    books.walletOf(networkId).then((wallet) => wallet.lookUp(transactionId)),
  );
  if (sighting?.state === 'failed') return refuse('failed');
  if (sighting?.state !== 'settled' || books.closing.aborted) return { state: 'waiting' };
  if (!matches(sighting, to, expected)) return refuse('mismatch');
  if (!isAfter(sighting, expected)) return refuse('too-early');
  // By the node's spelling of the id, so that another spelling of it cannot settle a second request.
  const claimed = [networkId, sighting.transactionId];
  db.run('INSERT OR IGNORE INTO payment_claims (network_id, transaction_id, key) VALUES (?, ?, ?)', [
    ...claimed,
    key,
  ]);
  const claim = db.get<{ key: string }>(
    'SELECT key FROM payment_claims WHERE network_id = ? AND transaction_id = ?',
    claimed,
  );
  return claim?.key === key ? { state: 'paid' } : refuse('already-used');
}
