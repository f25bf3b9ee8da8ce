import { t } from '../../../../shared/messages/translate';
import { LABEL_LIMITS, type NxtNetwork } from '../networks';
import { minimumFee, prunableSizes } from './fees';
import { accountIdOf } from './keys';
import { taggedDataOf, type EncryptedMessage, type TaggedData, type Transaction } from './transaction';
import { encodeTransaction } from './transaction-bytes';

export const MAX_DEADLINE = 32_767;
const MAX_AMOUNT = 10n ** 17n;

/** Why no node of the network would confirm a transaction, whatever its chain holds. */
export interface Fault {
  code: string;
  message: string;
}

const invalid = (message: string): Fault => ({ code: 'invalid-transaction', message });

function tooLarge(what: string, size: number, limit: number, { name }: NxtNetwork): Fault | undefined {
  if (size <= limit) return undefined;
  const message = t('nxt.error.tooLarge', { what, bytes: size, network: name, maxBytes: limit });
  return { code: 'too-large', message };
}

function headerFault({ body, deadline, amount, fee, recipient }: Transaction): Fault | undefined {
  if (deadline < 1 || deadline > MAX_DEADLINE)
    return invalid(t('nxt.error.badDeadline', { maxMinutes: MAX_DEADLINE }));
  if (amount > MAX_AMOUNT || fee > MAX_AMOUNT) return invalid(t('nxt.error.amountTooLarge'));
  if (body.kind !== 'payment') return amount > 0n ? invalid(t('nxt.error.amountNotCarried')) : undefined;
  if (amount <= 0n) return invalid(t('common.error.zeroAmount'));
  return recipient === 0n ? invalid(t('nxt.error.noRecipient')) : undefined;
}

function isWellFormed({ data, nonce }: EncryptedMessage): boolean {
  return nonce.length === (data.length > 0 ? 32 : 0);
}

function appendixFault(transaction: Transaction, network: NxtNetwork): Fault | undefined {
  const { message, encrypted, toSelf, prunablePlain, prunableEncrypted, announcedKey, recipient } =
    transaction;
  const { limits } = network;
  if ((message && prunablePlain) || (encrypted && prunableEncrypted))
    return invalid(t('nxt.error.permanentAndPrunable'));
  if ((encrypted ?? prunableEncrypted) && recipient === 0n) return invalid(t('nxt.error.encryptedForNobody'));
  if (announcedKey && accountIdOf(announcedKey) !== recipient)
    return invalid(t('nxt.error.notRecipientsKey'));
  if (![encrypted, toSelf, prunableEncrypted?.content].every((part) => !part || isWellFormed(part)))
    return invalid(t('nxt.error.badNonce'));
  return (
    tooLarge(t('nxt.error.permanentMessage'), message?.bytes.length ?? 0, limits.message, network) ??
    tooLarge(
      t('nxt.error.encryptedPermanentMessage'),
      encrypted?.data.length ?? 0,
      limits.encrypted,
      network,
    ) ??
    tooLarge(t('nxt.error.encryptedNote'), toSelf?.data.length ?? 0, limits.encrypted, network) ??
    tooLarge(
      t('nxt.error.thisMessage'),
      prunablePlain?.content?.bytes.length ?? 0,
      limits.prunable,
      network,
    ) ??
    tooLarge(
      t('nxt.error.encryptedMessage'),
      prunableEncrypted?.content?.data.length ?? 0,
      limits.prunable,
      network,
    )
  );
}

export function taggedDataFault(file: TaggedData, network: NxtNetwork): Fault | undefined {
  if (network.limits.taggedData === 0)
    return invalid(t('catalogue.error.notSupported', { network: network.name }));
  if (file.name.length === 0) return invalid(t('nxt.error.noFileName'));
  for (const label of Object.keys(LABEL_LIMITS) as (keyof typeof LABEL_LIMITS)[])
    if (file[label].length > LABEL_LIMITS[label])
      return invalid(t('nxt.error.labelTooLong', { label, maxCharacters: LABEL_LIMITS[label] }));
  if (file.data.length === 0) return invalid(t('nxt.error.emptyFile'));
  return tooLarge(t('nxt.error.thisFile'), file.data.length, network.limits.taggedData, network);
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
): Fault | undefined {
  if (!network.fragile) return undefined;
  if (recipient === accountIdOf(senderPublicKey))
    return invalid(t('nxt.error.sentToSelf', { network: network.name }));
  return recipient === network.genesisAccount
    ? invalid(t('nxt.error.sentToGenesis', { network: network.name }))
    : undefined;
}

/** An upload can be extended until the time from which it is kept lies six lifetimes ahead. */
export function canExtend(keptFrom: number, now: number, { minLifetime }: NxtNetwork): boolean {
  return keptFrom <= now + 6 * minLifetime;
}

export function findFault(transaction: Transaction, network: NxtNetwork): Fault | undefined {
  const file = taggedDataOf(transaction);
  const fault =
    headerFault(transaction) ??
    appendixFault(transaction, network) ??
    (file && taggedDataFault(file, network)) ??
    tooLarge(
      t('nxt.error.wholeTransaction'),
      fullSize(transaction, network),
      network.limits.transaction,
      network,
    ) ??
    silentDropFault(transaction, network);
  if (fault || transaction.fee >= minimumFee(transaction, network)) return fault;
  // Clients recognise this refusal by the words "less than minimum fee".
  return {
    code: 'fee-too-low',
    message: `Fee ${transaction.fee} is less than minimum fee ${minimumFee(transaction, network)}.`,
  };
}
