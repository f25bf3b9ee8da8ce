import { flag, fromText, hash } from './bytes';

export interface PlainMessage {
  bytes: Uint8Array;
  isText: boolean;
}

export interface EncryptedMessage {
  data: Uint8Array;
  nonce: Uint8Array;
  isText: boolean;
  isCompressed: boolean;
}

export interface TaggedData {
  name: string;
  description: string;
  tags: string;
  type: string;
  channel: string;
  isText: boolean;
  filename: string;
  data: Uint8Array;
}

/** Only the hash is signed, so nodes may drop the content. */
export interface Prunable<Content> {
  hash: Uint8Array;
  content?: Content;
}

export type Body =
  | { kind: 'payment' | 'message' }
  | ({ kind: 'upload' } & Prunable<TaggedData>)
  | { kind: 'extend'; uploadId: bigint; content?: TaggedData };

export interface Appendices {
  message?: PlainMessage;
  encrypted?: EncryptedMessage;
  announcedKey?: Uint8Array;
  toSelf?: EncryptedMessage;
  prunablePlain?: Prunable<PlainMessage>;
  prunableEncrypted?: Prunable<EncryptedMessage>;
}

export interface Transaction extends Appendices {
  body: Body;
  timestamp: number;
  /** Minutes. */
  deadline: number;
  senderPublicKey: Uint8Array;
  /** Zero for none. */
  recipient: bigint;
  amount: bigint;
  fee: bigint;
  referencedFullHash?: Uint8Array;
  signature?: Uint8Array;
  ecBlockHeight: number;
  ecBlockId: bigint;
}

export const TYPES = {
  payment: { type: 0, subtype: 0, name: 'OrdinaryPayment' },
  message: { type: 1, subtype: 0, name: 'ArbitraryMessage' },
  upload: { type: 6, subtype: 0, name: 'TaggedDataUpload' },
  extend: { type: 6, subtype: 1, name: 'TaggedDataExtend' },
} as const;

export function kindOf(type: number, subtype: number): Body['kind'] | undefined {
  const kinds = Object.keys(TYPES) as Body['kind'][];
  return kinds.find((kind) => TYPES[kind].type === type && TYPES[kind].subtype === subtype);
}

export function prunablePlain(content: PlainMessage): Prunable<PlainMessage> {
  return { hash: hash(flag(content.isText), content.bytes), content };
}

export function prunableEncrypted(content: EncryptedMessage): Prunable<EncryptedMessage> {
  return {
    hash: hash(flag(content.isText), flag(content.isCompressed), content.data, content.nonce),
    content,
  };
}

/** What is hashed and charged for. Nothing separates the fields, so bytes can move between neighbours. */
export function taggedDataParts(file: TaggedData): Uint8Array[] {
  const labels = [file.name, file.description, file.tags, file.type, file.channel].map(fromText);
  return [...labels, flag(file.isText), fromText(file.filename), file.data];
}

export function uploadOf(content: TaggedData): Extract<Body, { kind: 'upload' }> {
  return { kind: 'upload', hash: hash(...taggedDataParts(content)), content };
}

export function taggedDataOf({ body }: Transaction): TaggedData | undefined {
  return 'content' in body ? body.content : undefined;
}

/** The transaction as a node keeps it after pruning. */
export function withoutPrunable(transaction: Transaction): Transaction {
  const { body, prunablePlain: plain, prunableEncrypted: encrypted } = transaction;
  return {
    ...transaction,
    body: 'content' in body ? { ...body, content: undefined } : body,
    prunablePlain: plain && { hash: plain.hash },
    prunableEncrypted: encrypted && { hash: encrypted.hash },
  };
}

export function expiryOf({ timestamp, deadline }: Pick<Transaction, 'timestamp' | 'deadline'>): number {
  return timestamp + deadline * 60;
}

export function plainPartOf(transaction: Transaction): PlainMessage | undefined {
  return transaction.message ?? transaction.prunablePlain?.content;
}

export function encryptedPartOf(transaction: Transaction): EncryptedMessage | undefined {
  return transaction.encrypted ?? transaction.prunableEncrypted?.content;
}

export function hasPrunedMessage({
  prunablePlain: plain,
  prunableEncrypted: encrypted,
}: Transaction): boolean {
  return [plain, encrypted].some((part) => part && !part.content);
}
