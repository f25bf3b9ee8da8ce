import type { NxtNetwork } from '../networks';
import { taggedDataOf, taggedDataParts, type EncryptedMessage, type Transaction } from './transaction';

const REFERENCE_FEE = 100_000_000n;
const IV_BYTES = 16;

function steps(size: number, unit: number): bigint {
  return size < 1 ? 0n : BigInt(Math.floor((size - 1) / unit));
}

/** The size of each prunable part that is present, with the one byte that is charged on top of it. */
export function prunableSizes(transaction: Transaction): number[] {
  const file = taggedDataOf(transaction);
  const messages = [transaction.prunablePlain?.content?.bytes, transaction.prunableEncrypted?.content?.data];
  const sizes = messages.filter((bytes) => bytes !== undefined).map((bytes) => 1 + bytes.length);
  return file ? [...sizes, taggedDataParts(file).reduce((size, part) => size + part.length, 0)] : sizes;
}

export function minimumFee(transaction: Transaction, { fees }: NxtNetwork): bigint {
  if (fees === 'by-amount') {
    const share = transaction.amount / 200n;
    return share < 5n ? 5n : share > 1000n ? 1000n : share;
  }
  const encrypted = (part: EncryptedMessage | undefined): bigint =>
    part ? fees.encrypted * (1n + steps(part.data.length - IV_BYTES, 32)) : 0n;
  return (
    fees.base +
    fees.message * steps(transaction.message?.bytes.length ?? 0, 32) +
    encrypted(transaction.encrypted) +
    encrypted(transaction.toSelf) +
    prunableSizes(transaction).reduce((sum, size) => sum + fees.prunable * steps(size, 1024), 0n) +
    (transaction.referencedFullHash ? REFERENCE_FEE : 0n)
  );
}
