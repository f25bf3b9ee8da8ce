import { setImmediate as breathe } from 'node:timers/promises';

import { AppError } from '../../../../shared/errors';
import { t } from '../../../../shared/messages/translate';
import type { MessageContent, SourceInbox } from '../../../inbox/source';
import type { Account } from '../../../ledgers/ledger';
import { formatAddress } from '../codec/address';
import { toHex } from '../codec/bytes';
import type { KeyPair } from '../codec/keys';
import { encryptedPartOf, type Transaction } from '../codec/transaction';
import { readTransactionJson } from '../codec/transaction-json';
import { nxtNetwork, toUnixMs, type NxtNetwork } from '../networks';
import type { Services } from '../services';
import { keyPairOf } from '../wallet/account-keys';
import { findPublicKey, knownPublicKey, rememberPublicKey } from '../wallet/public-keys';
import type { QueuedMessage } from './queue';
import { amountInWords, conversationOf } from './conversation';
import { openMessage } from './open-message';

/** Each takes a key exchange of about a millisecond, and each batch one wait for the disk. */
const BATCH = 10;

interface Reader {
  account: Account;
  keys: KeyPair;
}

function notesOf(transaction: Transaction, network: NxtNetwork, isInBlock: boolean): string[] {
  const { message, encrypted, toSelf, prunablePlain, prunableEncrypted, amount } = transaction;
  const [isPlain, isEncrypted] = [message ?? prunablePlain, encrypted ?? prunableEncrypted];
  return [
    isPlain ? (isEncrypted ? t('nxt.inbox.partlyPlain') : t('nxt.inbox.plain')) : t('nxt.inbox.encrypted'),
    (message ?? encrypted ?? toSelf)
      ? t('nxt.inbox.permanent')
      : t('nxt.inbox.prunable', { seconds: network.minLifetime }),
    // A sender can make a payment that waits in the pool until it expires.
    ...(amount > 0n && isInBlock
      ? [t('nxt.inbox.withPayment', { amount: amountInWords(amount, network) })]
      : []),
  ];
}

function contentOf(
  { reported, verdict, networkId, delivery }: QueuedMessage,
  keys: KeyPair,
  { context: { db } }: Services,
): MessageContent {
  if (verdict !== 'verified')
    return { text: '', problem: verdict === 'forged' ? t('nxt.inbox.forged') : t('nxt.inbox.unverifiable') };
  const transaction = readTransactionJson(reported);
  rememberPublicKey(db, transaction.senderPublicKey);
  const otherKey = transaction.announcedKey ?? knownPublicKey(db, transaction.recipient);
  const { sharedKey, ...opened } = openMessage(transaction, { keys, otherKey });
  const actions = sharedKey
    ? [{ id: 'disclose', label: t('nxt.inbox.disclose'), inMenu: true, data: toHex(sharedKey) }]
    : [];
  return { ...opened, notes: notesOf(transaction, nxtNetwork(networkId), delivery === 'delivered'), actions };
}

/** By the chain. A date that no signature or node has borne out must not keep a conversation on top. */
function dateOf({ reported, verdict, delivery }: QueuedMessage, network: NxtNetwork): number {
  const time = toUnixMs(reported.timestamp, network);
  return verdict === 'verified' && delivery !== 'failed' ? time : Math.min(time, Date.now());
}

function store(
  arrival: QueuedMessage,
  { account, keys }: Reader,
  inbox: SourceInbox,
  services: Services,
): void {
  const { networkId, reported, quiet } = arrival;
  const network = nxtNetwork(networkId);
  const isOwn = reported.sender === String(keys.accountId);
  const other = isOwn ? (reported.recipient ?? reported.sender) : reported.sender;
  const conversation = conversationOf(account, formatAddress(BigInt(other), network));
  const key = reported.transaction;
  const content = contentOf(arrival, keys, services);
  // A block holds it whether or not anyone owns the address, so it is never more than sent.
  const progress = arrival.delivery === 'delivered' ? 'sent' : arrival.delivery;
  const delivery = isOwn ? progress : undefined;
  if (!content.text && !content.file && !content.problem) return;
  // A later sighting may repair a message, and never spoils one.
  if (inbox.has(conversation.key, key))
    return inbox.update(conversation.key, key, { ...(!content.problem && content), delivery });
  inbox.store(conversation, {
    ...content,
    key,
    direction: isOwn ? 'out' : 'in',
    at: dateOf(arrival, network),
    ledgerTime: arrival.verdict === 'forged' ? undefined : toUnixMs(reported.timestamp, network),
    quiet: quiet || arrival.verdict === 'forged',
    delivery,
    transaction: { networkId, transactionId: key },
  });
}

/** Another wallet may have sent from this account without naming the recipient's key. False while no node tells it. */
async function learnRecipientKey(
  { reported, verdict, networkId }: QueuedMessage,
  { keys }: Reader,
  services: Services,
): Promise<boolean> {
  if (verdict !== 'verified' || reported.sender !== String(keys.accountId)) return true;
  const transaction = readTransactionJson(reported);
  const { db } = services.context;
  if (!encryptedPartOf(transaction) || transaction.announcedKey || knownPublicKey(db, transaction.recipient))
    return true;
  try {
    await findPublicKey(db, await services.clientOf(networkId), transaction.recipient);
    return true;
  } catch (error) {
    if (error instanceof AppError) return false;
    throw error;
  }
}

/** Moves the waiting messages into the inbox, for as long as `canGoOn`. */
export async function deliver(inbox: SourceInbox, services: Services, canGoOn: () => boolean): Promise<void> {
  const { arrivals, payments, context } = services;
  const readers = new Map<string, Reader | undefined>();

  async function readerOf({ networkId, address }: QueuedMessage): Promise<Reader | undefined> {
    const name = `${networkId}:${address}`;
    if (!readers.has(name)) {
      const account = (await payments.accounts(networkId)).find((own) => own.address === address);
      readers.set(name, account && canGoOn() ? { account, keys: keyPairOf(account, services) } : undefined);
    }
    return readers.get(name);
  }

  const waiting = canGoOn() ? arrivals.waiting() : [];
  for (let start = 0; start < waiting.length; start += BATCH) {
    const ready = new Map<number, Reader>();
    for (const id of waiting.slice(start, start + BATCH)) {
      const arrival = canGoOn() ? arrivals.get(id) : undefined;
      const reader = arrival && (await readerOf(arrival));
      if (arrival && reader && canGoOn() && (await learnRecipientKey(arrival, reader, services)))
        ready.set(id, reader);
    }
    if (!canGoOn()) return;
    context.db.transaction(() => {
      for (const [id, reader] of ready) {
        // Read again, since its delivery may have moved on meanwhile.
        const arrival = arrivals.get(id);
        if (arrival) store(arrival, reader, inbox, services);
        arrivals.remove(id);
      }
    });
    await breathe();
  }
}
