import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Account, Content, Order } from '../../../ledgers/ledger';
import type { Database } from '../../../storage/database';
import { fetchAnchor } from '../client/anchor';
import type { Client } from '../client/client';
import { requireAddress } from '../codec/address';
import { encryptMessage } from '../codec/encryption';
import { minimumFee } from '../codec/fees';
import { findFault } from '../codec/rules';
import {
  prunableEncrypted,
  prunablePlain,
  type Body,
  type PlainMessage,
  type Transaction,
} from '../codec/transaction';
import { stampMessage } from '../stamps';
import { publicKeyOf, keyPairOf, type PassphraseSource } from './account-keys';
import { findPublicKey } from './public-keys';

const DEADLINE_MINUTES = 1440;
const DEADLINE_VARIANTS = 120;
let prepared = 0;

interface Uses {
  db: Database;
  vault: PassphraseSource;
}

interface OwnMessage {
  to: bigint;
  message: PlainMessage;
  encrypted: boolean;
  prunable: boolean;
}
type OwnContent = OwnMessage | { body: Body };
type OrderedFields = Partial<Transaction> & Pick<Transaction, 'body'>;

export const ownContent = (value: OwnContent): Content => ({ kind: 'own', value });

async function messageFields(
  { to, message, encrypted, prunable }: OwnMessage,
  account: Account,
  client: Client,
  { db, vault }: Uses,
): Promise<OrderedFields> {
  const addressed = { body: { kind: 'message' }, recipient: to } as const;
  if (!encrypted)
    return { ...addressed, ...(prunable ? { prunablePlain: prunablePlain(message) } : { message }) };
  const { privateKey, publicKey, accountId } = keyPairOf(account, vault);
  const key = to === accountId ? publicKey : await findPublicKey(db, client, to);
  if (!key) throw new AppError('no-public-key', msg('nxt.error.noKeyToEncryptFor'));
  const sealed = encryptMessage(message, { privateKey, to: key });
  if (prunable) return { ...addressed, prunableEncrypted: prunableEncrypted(sealed), announcedKey: key };
  // The key travels along, so that the sender can read the message again from the ledger alone.
  return to === accountId
    ? { body: addressed.body, toSelf: sealed }
    : { ...addressed, encrypted: sealed, announcedKey: key };
}

async function fieldsOf(
  { content, to, amount }: Order,
  account: Account,
  client: Client,
  uses: Uses,
): Promise<OrderedFields> {
  if (content?.kind === 'stamp') return { body: { kind: 'message' }, message: stampMessage(content.hash) };
  if (content?.kind !== 'own')
    return { body: { kind: 'payment' }, recipient: requireAddress(to ?? '', client.network), amount };
  const own = content.value as OwnContent;
  return 'body' in own ? own : messageFields(own, account, client, uses);
}

export async function prepare(
  order: Order,
  account: Account,
  client: Client,
  uses: Uses,
): Promise<Transaction> {
  const free: Transaction = {
    senderPublicKey: publicKeyOf(account),
    recipient: 0n,
    amount: 0n,
    fee: 0n,
    // Two equal payments in one second would be one transaction, so each differs in its deadline.
    deadline: DEADLINE_MINUTES - (prepared++ % DEADLINE_VARIANTS),
    ...(await fieldsOf(order, account, client, uses)),
    ...(await fetchAnchor(client)),
  };
  const transaction = { ...free, fee: minimumFee(free, client.network) };
  const fault = findFault(transaction, client.network);
  if (fault) throw new AppError(fault.code, fault.reason);
  return transaction;
}
