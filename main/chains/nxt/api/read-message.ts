import { toApiString } from '../codec/bytes';
import { decryptMessage } from '../codec/encryption';
import type { Json } from '../codec/fields';
import { encryptedPartOf, plainPartOf, type EncryptedMessage, type Transaction } from '../codec/transaction';
import { ApiError, orRejection } from './api-error';

/** The keys that open a transaction's encrypted message and its note to the sender. */
export interface MessageKeys {
  shared?: Uint8Array;
  toSelf?: Uint8Array;
}

export function decryptToApiString(part: EncryptedMessage, key: Uint8Array, fields?: Json): string {
  const { bytes, isText } = orRejection(() => decryptMessage(part, key), fields);
  return toApiString(bytes, isText);
}

export function readMessageReply(transaction: Transaction, keys: MessageKeys): Json {
  const [plain, encrypted, { toSelf }] = [
    plainPartOf(transaction),
    encryptedPartOf(transaction),
    transaction,
  ];
  if (!plain && !encrypted && !toSelf) throw new ApiError('no-message', 'No attached message found');
  const open = {
    ...(plain && {
      message: toApiString(plain.bytes, plain.isText),
      messageIsPrunable: !transaction.message,
    }),
    ...(encrypted && (keys.shared ?? keys.toSelf) && { encryptedMessageIsPrunable: !transaction.encrypted }),
  };
  return {
    ...open,
    ...(encrypted && keys.shared && { decryptedMessage: decryptToApiString(encrypted, keys.shared, open) }),
    ...(toSelf && keys.toSelf && { decryptedMessageToSelf: decryptToApiString(toSelf, keys.toSelf, open) }),
  };
}

/** What `downloadPrunableMessage` sends: nothing at all where there is nothing to read. */
export function prunableMessageBytes(
  transaction: Transaction | undefined,
  sharedKey?: Uint8Array,
): Uint8Array {
  const encrypted = transaction?.prunableEncrypted?.content;
  if (encrypted && sharedKey) return orRejection(() => decryptMessage(encrypted, sharedKey)).bytes;
  return transaction?.prunablePlain?.content?.bytes ?? new Uint8Array();
}
