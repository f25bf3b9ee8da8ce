import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import type { MessageContent, SourceInbox } from '../../../inbox/source';
import type { Account } from '../../../ledgers/ledger';
import type { Database } from '../../../storage/database';
import { pace } from '../../../support/pace';
import type { Accounts } from '../../../wallet/accounts';
import type { ClientOf } from '../client/client';
import { formatAddress } from '../codec/address';
import { toHex } from '../codec/bytes';
import type { KeyPair } from '../codec/keys';
import { encryptedPartOf, type Transaction } from '../codec/transaction';
import { readTransactionJson } from '../codec/transaction-json';
import { nxtNetwork, toUnixMs, type NxtNetwork } from '../networks';
import { keyPairOf, type PassphraseSource } from '../wallet/account-keys';
import { findPublicKey, knownPublicKey, rememberPublicKey } from '../wallet/public-keys';
import { writeInSlices } from '../write-in-slices';
import type { MessageQueue, QueuedMessage } from './queue';
import { amountInWords, conversationOf } from './conversation';
import { openMessage } from './open-message';

/** The first messages show while the keys for later ones are still being fetched. */
const BATCH = 10;

interface Uses {
  db: Database;
  queue: MessageQueue;
  inbox: SourceInbox;
  vault: PassphraseSource;
  accounts: Pick<Accounts, 'list'>;
  clientOf: ClientOf;
}

/** The wallet's own side of a message. */
interface Reader {
  account: Account;
  keys: KeyPair;
}

function notesOf(transaction: Transaction, network: NxtNetwork, isInBlock: boolean): Text[] {
  const { message, encrypted, toSelf, prunablePlain, prunableEncrypted, amount } = transaction;
  const [isPlain, isEncrypted] = [message ?? prunablePlain, encrypted ?? prunableEncrypted];
  return [
    isPlain
      ? isEncrypted
        ? msg('nxt.inbox.partlyPlain')
        : msg('nxt.inbox.plain')
      : msg('nxt.inbox.encrypted'),
    (message ?? encrypted ?? toSelf)
      ? msg('nxt.inbox.permanent')
      : msg('nxt.inbox.prunable', { seconds: network.minLifetime }),
    // A sender can make a payment that waits in the pool until it expires.
    ...(amount > 0n && isInBlock
      ? [msg('nxt.inbox.withPayment', { amount: amountInWords(amount, network) })]
      : []),
  ];
}

function contentOf(
  { reported, verdict, networkId, delivery }: QueuedMessage,
  keys: KeyPair,
  db: Database,
): MessageContent {
  if (verdict !== 'verified')
    return {
      text: '',
      problem: verdict === 'forged' ? msg('nxt.inbox.forged') : msg('nxt.inbox.unverifiable'),
    };
  const transaction = readTransactionJson(reported);
  rememberPublicKey(db, transaction.senderPublicKey);
  const otherKey = transaction.announcedKey ?? knownPublicKey(db, transaction.recipient);
  const { sharedKey, ...opened } = openMessage(transaction, { keys, otherKey });
  const actions = sharedKey
    ? [{ id: 'disclose', label: msg('nxt.inbox.disclose'), inMenu: true, data: toHex(sharedKey) }]
    : [];
  return { ...opened, notes: notesOf(transaction, nxtNetwork(networkId), delivery === 'delivered'), actions };
}

/** The chain's date. One that no signature or node has borne out must not keep a conversation on top. */
function dateOf({ reported, verdict, delivery }: QueuedMessage, network: NxtNetwork): number {
  const time = toUnixMs(reported.timestamp, network);
  return verdict === 'verified' && delivery !== 'failed' ? time : Math.min(time, Date.now());
}

function store(
  queued: QueuedMessage,
  { account, keys }: Reader,
  { db, inbox }: Pick<Uses, 'db' | 'inbox'>,
): void {
  const { networkId, reported, quiet } = queued;
  const network = nxtNetwork(networkId);
  const isOwn = reported.sender === String(keys.accountId);
  const other = isOwn ? (reported.recipient ?? reported.sender) : reported.sender;
  const conversation = conversationOf(account, formatAddress(BigInt(other), network));
  const key = reported.transaction;
  const content = contentOf(queued, keys, db);
  // A block holds a message whether or not anyone owns the address, so it is never more than sent.
  const progress = queued.delivery === 'delivered' ? 'sent' : queued.delivery;
  const delivery = isOwn ? progress : undefined;
  if (!content.text && !content.file && !content.problem) return;
  // A later copy may repair a message, and never spoils one.
  if (inbox.has(conversation.key, key))
    return inbox.update(conversation.key, key, { ...(!content.problem && content), delivery });
  inbox.store(conversation, {
    ...content,
    key,
    direction: isOwn ? 'out' : 'in',
    at: dateOf(queued, network),
    ledgerTime: queued.verdict === 'forged' ? undefined : toUnixMs(reported.timestamp, network),
    quiet: quiet || queued.verdict === 'forged',
    delivery,
    transaction: { networkId, transactionId: key },
  });
}

/** Another wallet may have sent from this account without naming the recipient's key. False while no node tells it. */
async function learnRecipientKey(
  { reported, verdict, networkId }: QueuedMessage,
  { keys }: Reader,
  { db, clientOf }: Pick<Uses, 'db' | 'clientOf'>,
): Promise<boolean> {
  if (verdict !== 'verified' || reported.sender !== String(keys.accountId)) return true;
  const transaction = readTransactionJson(reported);
  if (!encryptedPartOf(transaction) || transaction.announcedKey || knownPublicKey(db, transaction.recipient))
    return true;
  try {
    await findPublicKey(db, await clientOf(networkId), transaction.recipient);
    return true;
  } catch (error) {
    if (error instanceof AppError) return false;
    throw error;
  }
}

/** Moves the waiting messages into the inbox, for as long as `canGoOn`. */
export async function deliver(uses: Uses, canGoOn: () => boolean): Promise<void> {
  const { db, queue, vault, accounts } = uses;
  const readers = new Map<string, Reader | undefined>();

  async function readerOf({ networkId, address }: QueuedMessage): Promise<Reader | undefined> {
    const name = `${networkId}:${address}`;
    if (!readers.has(name)) {
      const account = (await accounts.list(networkId)).find((own) => own.address === address);
      readers.set(name, account && canGoOn() ? { account, keys: keyPairOf(account, vault) } : undefined);
    }
    return readers.get(name);
  }

  function moveToInbox([id, reader]: [number, Reader]): void {
    // Read again, since the message's delivery may have moved on meanwhile.
    const queued = queue.get(id);
    if (!queued) return;
    store(queued, reader, uses);
    queue.remove(id);
  }

  const waiting = canGoOn() ? await queue.ids() : [];
  for (let start = 0; start < waiting.length && canGoOn(); start += BATCH) {
    const ready: [number, Reader][] = [];
    for (const id of waiting.slice(start, start + BATCH)) {
      await pace();
      const queued = canGoOn() ? queue.get(id) : undefined;
      const reader = queued && (await readerOf(queued));
      if (queued && reader && canGoOn() && (await learnRecipientKey(queued, reader, uses)))
        ready.push([id, reader]);
    }
    await writeInSlices(db, ready, moveToInbox, canGoOn);
  }
}
