import type { Failure } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import { LABEL_LIMITS, type NxtNetwork } from '../networks';
import { minimumFee, prunableSizes } from './fees';
import { accountIdOf } from './keys';
import { taggedDataOf, type EncryptedMessage, type TaggedData, type Transaction } from './transaction';
import { encodeTransaction } from './transaction-bytes';

export const MAX_DEADLINE = 32_767;
const MAX_AMOUNT = 10n ** 17n;

/** The parts of a transaction that have a size limit. */
type SizedPart =
  'message' | 'encrypted' | 'note' | 'prunableMessage' | 'prunableEncrypted' | 'file' | 'transaction';

const invalid = (reason: Text): Failure => ({ code: 'invalid-transaction', reason });

function tooLarge(
  part: SizedPart,
  bytes: number,
  maxBytes: number,
  { name }: NxtNetwork,
): Failure | undefined {
  if (bytes <= maxBytes) return undefined;
  return { code: 'too-large', reason: msg(`nxt.tooLarge.${part}`, { bytes, network: name, maxBytes }) };
}

function headerFault({ body, deadline, amount, fee, recipient }: Transaction): Failure | undefined {
  if (deadline < 1 || deadline > MAX_DEADLINE)
    return invalid(msg('nxt.error.badDeadline', { maxMinutes: MAX_DEADLINE }));
  if (amount > MAX_AMOUNT || fee > MAX_AMOUNT) return invalid(msg('nxt.error.amountTooLarge'));
  if (body.kind !== 'payment') return amount > 0n ? invalid(msg('nxt.error.amountNotCarried')) : undefined;
  if (amount <= 0n) return invalid(msg('common.error.zeroAmount'));
  return recipient === 0n ? invalid(msg('nxt.error.noRecipient')) : undefined;
}

function isWellFormed({ data, nonce }: EncryptedMessage): boolean {
  return nonce.length === (data.length > 0 ? 32 : 0);
}

function appendixFault(transaction: Transaction, network: NxtNetwork): Failure | undefined {
  const { message, encrypted, toSelf, prunablePlain, prunableEncrypted, announcedKey, recipient } =
    transaction;
  const { limits } = network;
  if ((message && prunablePlain) || (encrypted && prunableEncrypted))
    return invalid(msg('nxt.error.permanentAndPrunable'));
  if ((encrypted ?? prunableEncrypted) && recipient === 0n)
    return invalid(msg('nxt.error.encryptedForNobody'));
  if (announcedKey && accountIdOf(announcedKey) !== recipient)
    return invalid(msg('nxt.error.notRecipientsKey'));
  if (![encrypted, toSelf, prunableEncrypted?.content].every((part) => !part || isWellFormed(part)))
    return invalid(msg('nxt.error.badNonce'));
  return (
    tooLarge('message', message?.bytes.length ?? 0, limits.message, network) ??
    tooLarge('encrypted', encrypted?.data.length ?? 0, limits.encrypted, network) ??
    tooLarge('note', toSelf?.data.length ?? 0, limits.encrypted, network) ??
    tooLarge('prunableMessage', prunablePlain?.content?.bytes.length ?? 0, limits.prunable, network) ??
    tooLarge('prunableEncrypted', prunableEncrypted?.content?.data.length ?? 0, limits.prunable, network)
  );
}

export function taggedDataFault(file: TaggedData, network: NxtNetwork): Failure | undefined {
  if (network.limits.taggedData === 0)
    return invalid(msg('catalogue.error.notSupported', { network: network.name }));
  if (file.name.length === 0) return invalid(msg('nxt.error.noFileName'));
  for (const label of Object.keys(LABEL_LIMITS) as (keyof typeof LABEL_LIMITS)[])
    if (file[label].length > LABEL_LIMITS[label])
      return invalid(msg(`nxt.labelTooLong.${label}`, { maxCharacters: LABEL_LIMITS[label] }));
  if (file.data.length === 0) return invalid(msg('nxt.error.emptyFile'));
  return tooLarge('file', file.data.length, network.limits.taggedData, network);
}

/** With prunable content in place of its hash, as a block's limit counts it. */
export function fullSize(transaction: Transaction, network: NxtNetwork): number {
  const { body, prunablePlain, prunableEncrypted } = transaction;
  const replaced =
    (taggedDataOf(transaction) ? (body.kind === 'upload' ? 33 : 9) : 0) +
    33 * [prunablePlain?.content, prunableEncrypted?.content].filter(Boolean).length;
  const content = prunableSizes(transaction).reduce((sum, size) => sum + size, 0);
  return encodeTransaction(transaction, network).length - replaced + content;
}

/** PRIZM's node reports success for these, and then drops them. */
function silentDropFault(
  { recipient, senderPublicKey }: Transaction,
  network: NxtNetwork,
): Failure | undefined {
  if (!network.fragile) return undefined;
  if (recipient === accountIdOf(senderPublicKey))
    return invalid(msg('nxt.error.sentToSelf', { network: network.name }));
  return recipient === network.genesisAccount
    ? invalid(msg('nxt.error.sentToGenesis', { network: network.name }))
    : undefined;
}

/** An upload can be extended until the time from which it is kept lies six lifetimes ahead. */
export function canExtend(keptFrom: number, now: number, { minLifetime }: NxtNetwork): boolean {
  return keptFrom <= now + 6 * minLifetime;
}

/** Why no node of the network would confirm a transaction, whatever its chain holds. */
export function findFault(transaction: Transaction, network: NxtNetwork): Failure | undefined {
  const file = taggedDataOf(transaction);
  const fault =
    headerFault(transaction) ??
    appendixFault(transaction, network) ??
    (file && taggedDataFault(file, network)) ??
    tooLarge('transaction', fullSize(transaction, network), network.limits.transaction, network) ??
    silentDropFault(transaction, network);
  if (fault || transaction.fee >= minimumFee(transaction, network)) return fault;
  // Clients recognise this refusal by the words "less than minimum fee".
  return {
    code: 'fee-too-low',
    reason: `Fee ${transaction.fee} is less than minimum fee ${minimumFee(transaction, network)}.`,
  };
}
