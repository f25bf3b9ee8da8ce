import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { HistoryEntry, ObservedTransfer, TransactionStatus } from '../ledgers/ledger';
import { ledgerTimeOf } from '../ledgers/ledger-clock';
import type { Wallet } from '../wallet/wallet';
import type { ExpectedPayment, Verdict } from './payments';

type Settled = Extract<TransactionStatus, { state: 'settled' }>;

const refuse = (code: Extract<Verdict, { state: 'refused' }>['code']): Verdict => ({
  state: 'refused',
  code,
  reason: msg(`payments.incoming.${code}`),
});

const bareHex = (data: string): string => data.replace(/^0x/i, '').toLowerCase();

const transfersFor = ({ transfers }: Settled, { to, assetId }: ExpectedPayment): ObservedTransfer[] =>
  transfers.filter((transfer) => transfer.to === to && transfer.assetId === assetId);

function matches(status: Settled, expected: ExpectedPayment): boolean {
  const { to, amount, data } = expected;
  const { call } = status;
  const received = transfersFor(status, expected).reduce((sum, transfer) => sum + transfer.amount, 0n);
  return (
    received === amount && (data === undefined || (call?.to === to && bareHex(call.data) === bareHex(data)))
  );
}

/** For a question that can wait until the node is back. */
export function unlessUnreachable<Value>(asking: Promise<Value>): Promise<Value | undefined> {
  return asking.catch((error: unknown) => {
    if (error instanceof AppError) return undefined;
    throw error;
  });
}

export interface IncomingCheck {
  /** The payer's word is only a pointer: our own node decides. */
  verify: (expected: ExpectedPayment) => Promise<Verdict>;
  /** Whether our node shows that the transaction did what is expected of it, or failed and so did nothing. */
  isAsExpected: (expected: ExpectedPayment) => Promise<boolean>;
}

interface Uses {
  ledgers: Pick<Ledgers, 'open'>;
  wallet: Pick<Wallet, 'accounts' | 'history' | 'onLedger'>;
}

export function createIncomingCheck(
  { db, scheduler }: Pick<Context, 'db' | 'scheduler'>,
  { ledgers, wallet }: Uses,
): IncomingCheck {
  async function isAfter(status: Settled, expected: ExpectedPayment): Promise<boolean> {
    const { networkId, asked, earlier = [] } = expected;
    if (status.height !== undefined && asked.height !== undefined) return status.height > asked.height;
    if (earlier.includes(status.transactionId)) return false;
    return status.time >= (await ledgerTimeOf(ledgers, networkId, asked.moment));
  }

  /**
   * A transaction is claimed by the node's spelling of its id, so that another spelling of it cannot settle a
   * second request.
   */
  function claim({ transactionId }: Settled, { networkId, key }: ExpectedPayment): boolean {
    const which = [networkId, transactionId];
    db.run('INSERT OR IGNORE INTO payment_claims (network_id, transaction_id, key) VALUES (?, ?, ?)', [
      ...which,
      key,
    ]);
    const sql = 'SELECT key FROM payment_claims WHERE network_id = ? AND transaction_id = ?';
    return db.get<{ key: string }>(sql, which)?.key === key;
  }

  function enterInHistory(status: Settled, expected: ExpectedPayment): void {
    const account = wallet.accounts.stored(expected.networkId).find(({ address }) => address === expected.to);
    const { transactionId, time } = status;
    const entries = transfersFor(status, expected).flatMap(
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
    if (account) wallet.history.recordReceived(account, entries, expected);
  }

  async function lookFor(given: ExpectedPayment): Promise<[TransactionStatus | undefined, ExpectedPayment]> {
    const { networkId, transactionId, assetId, asked } = given;
    const expected = { ...given, to: await wallet.accounts.parseAddress(networkId, given.to) };
    const hint = { to: expected.to, assetId, afterHeight: asked.height };
    const asking = wallet.onLedger(networkId).then((ledger) => ledger.lookUp(transactionId, hint));
    return [await unlessUnreachable(asking), expected];
  }

  async function isAsExpected(given: ExpectedPayment): Promise<boolean> {
    const [status, expected] = (await unlessUnreachable(lookFor(given))) ?? [undefined, given];
    return status?.state === 'failed' || (status?.state === 'settled' && matches(status, expected));
  }

  async function verify(given: ExpectedPayment): Promise<Verdict> {
    const [status, expected] = await lookFor(given);
    if (status?.state === 'failed') return refuse('failed');
    if (status?.state === 'unknown') return { state: 'unseen' };
    if (status?.state !== 'settled') return { state: 'waiting' };
    if (!matches(status, expected)) return refuse('mismatch');
    const isInTime = await unlessUnreachable(isAfter(status, expected));
    if (isInTime === undefined || scheduler.closing.aborted) return { state: 'waiting' };
    if (!isInTime) return refuse('too-early');
    return db.transaction((): Verdict => {
      if (!claim(status, expected)) return refuse('already-used');
      enterInHistory(status, expected);
      const { height, time } = status;
      return { state: 'paid', from: transfersFor(status, expected)[0]?.from, height, time };
    });
  }

  return { verify, isAsExpected };
}
