import { AppError } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import { paymentsText } from '../../shared/text/payments';
import type { HistoryEntry, ObservedTransfer, TransactionStatus } from '../ledgers/ledger';
import type { Books } from './books';
import { ledgerTimeOf } from '../ledgers/ledger-clock';
import type { ExpectedPayment, Verdict } from './payments';

type Settled = Extract<TransactionStatus, { state: 'settled' }>;

const refuse = (code: keyof typeof paymentsText.incoming): Verdict => ({
  state: 'refused',
  code,
  reason: t(`payments.incoming.${code}`),
});

const bareHex = (data: string): string => data.replace(/^0x/i, '').toLowerCase();

const transfersFor = ({ transfers }: Settled, { to, assetId }: ExpectedPayment): ObservedTransfer[] =>
  transfers.filter((transfer) => transfer.to === to && transfer.assetId === assetId);

function matches(sighting: Settled, expected: ExpectedPayment): boolean {
  const { to, amount, data } = expected;
  const { call } = sighting;
  const received = transfersFor(sighting, expected).reduce((sum, transfer) => sum + transfer.amount, 0n);
  return (
    received === amount && (data === undefined || (call?.to === to && bareHex(call.data) === bareHex(data)))
  );
}

async function isAfter(books: Books, sighting: Settled, expected: ExpectedPayment): Promise<boolean> {
  const { networkId, asked, earlier = [] } = expected;
  if (sighting.height !== undefined && asked.height !== undefined) return sighting.height > asked.height;
  if (earlier.includes(sighting.transactionId)) return false;
  return sighting.time >= (await ledgerTimeOf(books, networkId, asked.moment));
}

/** By the node's spelling of the id, so that another spelling of it cannot settle a second request. */
function claim(
  { context: { db } }: Books,
  { transactionId }: Settled,
  { networkId, key }: ExpectedPayment,
): boolean {
  const which = [networkId, transactionId];
  db.run('INSERT OR IGNORE INTO payment_claims (network_id, transaction_id, key) VALUES (?, ?, ?)', [
    ...which,
    key,
  ]);
  const sql = 'SELECT key FROM payment_claims WHERE network_id = ? AND transaction_id = ?';
  return db.get<{ key: string }>(sql, which)?.key === key;
}

function enterInHistory(books: Books, sighting: Settled, expected: ExpectedPayment): void {
  const account = books.accounts.stored(expected.networkId).find(({ address }) => address === expected.to);
  const { transactionId, time } = sighting;
  const entries = transfersFor(sighting, expected).flatMap(
    ({ part, from, assetId, amount }): HistoryEntry[] =>
      part === undefined
        ? []
        : [
            {
              transactionId,
              part,
              direction: 'in',
              action: 'payment',
              counterparty: from,
              assetId,
              amount,
              time,
              state: 'settled',
            },
          ],
  );
  if (account) books.history.recordReceived(account, entries, expected);
}

/** For a question that can wait until the node is back. */
export function unlessUnreachable<Value>(asking: Promise<Value>): Promise<Value | undefined> {
  return asking.catch((error: unknown) => {
    if (error instanceof AppError) return undefined;
    throw error;
  });
}

async function lookFor(
  books: Books,
  given: ExpectedPayment,
): Promise<[TransactionStatus | undefined, ExpectedPayment]> {
  const { networkId, transactionId, assetId, asked } = given;
  const expected = { ...given, to: (await books.accounts.keys(networkId)).parseAddress(given.to) };
  const clue = { to: expected.to, assetId, afterHeight: asked.height };
  const asking = books.walletOf(networkId).then((wallet) => wallet.lookUp(transactionId, clue));
  return [await unlessUnreachable(asking), expected];
}

/** Whether our node shows that the transaction did what is expected of it, or failed and so did nothing. */
export async function isBorneOut(books: Books, given: ExpectedPayment): Promise<boolean> {
  const [sighting, expected] = (await unlessUnreachable(lookFor(books, given))) ?? [undefined, given];
  return sighting?.state === 'failed' || (sighting?.state === 'settled' && matches(sighting, expected));
}

/** The payer's word is only a pointer: our own node decides. */
export async function verifyIncoming(books: Books, given: ExpectedPayment): Promise<Verdict> {
  const [sighting, expected] = await lookFor(books, given);
  if (sighting?.state === 'failed') return refuse('failed');
  if (sighting?.state === 'unknown') return { state: 'unseen' };
  if (sighting?.state !== 'settled') return { state: 'waiting' };
  if (!matches(sighting, expected)) return refuse('mismatch');
  const isInTime = await unlessUnreachable(isAfter(books, sighting, expected));
  if (isInTime === undefined || books.closing.aborted) return { state: 'waiting' };
  if (!isInTime) return refuse('too-early');
  return books.context.db.transaction((): Verdict => {
    if (!claim(books, sighting, expected)) return refuse('already-used');
    enterInHistory(books, sighting, expected);
    const { height, time } = sighting;
    return { state: 'paid', from: transfersFor(sighting, expected)[0]?.from, height, time };
  });
}
