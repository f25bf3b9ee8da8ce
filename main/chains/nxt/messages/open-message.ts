import { isUtf8 } from 'node:buffer';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import type { CheckedTransaction } from '../client/verified';
import { decryptMessage, sharedKeyOf } from '../codec/encryption';
import { sameBytes } from '../codec/bytes';
import type { KeyPair } from '../codec/keys';
import {
  encryptedPartOf,
  hasPrunedMessage,
  plainPartOf,
  type EncryptedMessage,
  type Transaction,
} from '../codec/transaction';
import { stampedHash } from '../stamps';
import { readMessageBody, type MessageBody } from './message-body';

export interface OpenedMessage extends MessageBody {
  problem?: Text;
  /** The key of the encrypted part that was read. */
  sharedKey?: Uint8Array;
}

export function carriesMessage({ transaction, reported }: CheckedTransaction): boolean {
  if (!transaction)
    return Object.keys(reported.attachment ?? {}).some((name) =>
      /^version\.(?!Arbitrary)\w*Message$/.test(name),
    );
  const { message, encrypted, toSelf, prunablePlain, prunableEncrypted } = transaction;
  return (
    [message, encrypted, toSelf, prunablePlain, prunableEncrypted].some(Boolean) && !stampedHash(transaction)
  );
}

export function openEncrypted(part: EncryptedMessage, keyOf: () => Uint8Array): OpenedMessage {
  try {
    const sharedKey = keyOf();
    const plain = decryptMessage(part, sharedKey);
    // There is no checksum, and one wrong key in 256 leaves valid padding.
    if (plain.isText && !isUtf8(plain.bytes)) return { text: '', problem: msg('nxt.inbox.undecryptable') };
    return { ...readMessageBody(plain), sharedKey };
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    return {
      text: '',
      problem: errorCode(error) === 'message-too-large' ? error.reason : msg('nxt.inbox.undecryptable'),
    };
  }
}

/** All that these keys can read of a verified transaction. `otherKey` is the recipient's, for one that they sent. */
export function openMessage(
  transaction: Transaction,
  { keys, otherKey }: { keys: KeyPair; otherKey?: Uint8Array },
): OpenedMessage {
  const { senderPublicKey, toSelf } = transaction;
  const isSender = sameBytes(senderPublicKey, keys.publicKey);
  const [plain, encrypted] = [plainPartOf(transaction), encryptedPartOf(transaction)];
  const openFor = (part: EncryptedMessage, key: Uint8Array = new Uint8Array()): OpenedMessage =>
    openEncrypted(part, () => sharedKeyOf(keys.privateKey, key, part.nonce));
  const parts: OpenedMessage[] = [
    encrypted && openFor(encrypted, isSender ? otherKey : senderPublicKey),
    plain && readMessageBody(plain),
    toSelf && isSender ? openFor(toSelf, keys.publicKey) : undefined,
    hasPrunedMessage(transaction) ? { text: '', problem: msg('nxt.inbox.pruned') } : undefined,
  ].filter((part) => part !== undefined);
  const first = <Name extends keyof OpenedMessage>(name: Name): OpenedMessage[Name] | undefined =>
    parts.find((part) => part[name])?.[name];
  const text = parts
    .map((part) => part.text)
    .filter(Boolean)
    .join('\n\n');
  return { text, file: first('file'), problem: first('problem'), sharedKey: first('sharedKey') };
}
