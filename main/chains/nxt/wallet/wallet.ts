import { setTimeout as sleep } from 'node:timers/promises';
import { AppError } from '../../../../shared/errors';
import type { Context } from '../../../context';
import { COIN, type Outcome, type Signed, type LedgerWallet } from '../../../ledgers/ledger';
import type { Accounts } from '../../../wallet/accounts';
import { broadcast } from '../client/broadcast';
import { isNodeFault, type Client } from '../client/client';
import { fetchTransaction, isSettled, unlessAbsent } from '../client/verified';
import { formatAddress, parseId, requireAddress } from '../codec/address';
import { toHex } from '../codec/bytes';
import { ReportedTransaction } from '../codec/check-transaction';
import { accountIdOf, keysOf } from '../codec/keys';
import { taggedDataOf, type Transaction } from '../codec/transaction';
import { signTransaction, transactionIdOf } from '../codec/transaction-bytes';
import { writeTransactionJson } from '../codec/transaction-json';
import type { Delivery, MessageQueue } from '../messages/queue';
import { carriesMessage } from '../messages/open-message';
import { toUnixMs } from '../networks';
import { derivedPassphrase, publicKeyOf, keyPairOf, type PassphraseSource } from './account-keys';
import { describe } from './describe';
import { createHistorySync } from './history';
import { fetchOutcome } from './outcome';
import { readPayload, writePayload } from './payload';
import { prepare } from './prepare';
import { signedElsewhere } from './sent-transactions';

const UNUSED_ACCOUNTS_IN_A_ROW = 3;
const MAX_ACCOUNTS = 50;
const IDLE_MS = { least: 30_000, most: 5 * 60_000 };
const FAUCET_POLLS = 200;
const FAUCET_PAUSE_MS = 50;

export interface WalletUses {
  vault: PassphraseSource;
  accounts: Pick<Accounts, 'list'>;
  queue: Pick<MessageQueue, 'add'>;
}

export function createWallet(
  { db, events }: Pick<Context, 'db' | 'events'>,
  client: Client,
  { vault, accounts, queue }: WalletUses,
): LedgerWallet {
  const { network } = client;
  const syncHistory = createHistorySync(client, db, queue);
  let newsAt = performance.now();
  const noteNews = (): void => void (newsAt = performance.now());
  // Messages arrive by polling, so it stays frequent during a conversation, and then slows to save the user's data.
  const idleMs = (): number =>
    Math.min(Math.max((performance.now() - newsAt) / 2, IDLE_MS.least), IDLE_MS.most);

  /** An own message shows in the inbox from the moment it is saved, whether or not a node has it. */
  function queueOwnMessage(transaction: Transaction, delivery: Delivery): void {
    const reported = ReportedTransaction.parse(writeTransactionJson(transaction, network));
    const address = formatAddress(accountIdOf(transaction.senderPublicKey), network);
    if (carriesMessage({ verdict: 'verified', transaction, reported }))
      queue.add({ networkId: network.id, address, reported, verdict: 'verified', delivery, quiet: false });
  }

  async function check({ transactionId, payload }: Signed): Promise<Outcome> {
    const transaction = readPayload(payload, network);
    const outcome = await fetchOutcome(client, transaction, transactionId);
    if (outcome.state === 'expired') queueOwnMessage(transaction, 'failed');
    if (outcome.state === 'settled') {
      queueOwnMessage(transaction, 'delivered');
      if (taggedDataOf(transaction)) events.emit('catalogue.changed');
    }
    return outcome;
  }

  async function faucet(address: string): Promise<void> {
    const own = (await accounts.list(network.id)).find(
      (account) => account.address === address && account.key,
    );
    // Announcing the key lets others encrypt for this account at once.
    const publicKey = own ? toHex(publicKeyOf(own)) : undefined;
    const { transaction } = await client.call('requestFunds', { account: address, publicKey });
    for (let polls = 0; polls < FAUCET_POLLS; polls++) {
      if ((await fetchTransaction(client, transaction))?.reported.block) return;
      await sleep(FAUCET_PAUSE_MS);
    }
  }

  return {
    check,
    faucet: network.kind === 'practice' ? faucet : undefined,
    signedElsewhere: (query) => signedElsewhere(client, query),
    syncHistory: (sync) =>
      syncHistory({
        ...sync,
        record(entries, cursor) {
          if (entries.length > 0) noteNews();
          sync.record(entries, cursor);
        },
      }),
    idleMs: network.kind === 'practice' ? undefined : idleMs,
    prepare: async (order, { account }) =>
      writePayload(await prepare(order, account, client, { db, vault }), network),
    describe: (unsigned, { account }) =>
      describe(readPayload(unsigned, network), account, client, { vault, accounts }),
    // There is no nonce to lose, and a transaction is valid for far longer than a draft is kept.
    isCurrent: () => Promise.resolve(true),

    async balances({ account, pending }) {
      const { unconfirmedBalanceNQT } = await client.call('getBalance', {
        account: String(requireAddress(account.address, network)),
      });
      let spendable = BigInt(unconfirmedBalanceNQT);
      // The node has deducted what is in its pool. What it has not taken yet will still be sent.
      for (const { transactionId, payload } of pending) {
        const { amount, fee } = readPayload(payload, network);
        if (!(await unlessAbsent(client.call('getTransaction', { transaction: transactionId }))))
          spendable -= amount + fee;
      }
      return new Map([[COIN, spendable > 0n ? spendable : 0n]]);
    },

    sign(unsigned, account) {
      const signed = signTransaction(readPayload(unsigned, network), keyPairOf(account, vault), network);
      return Promise.resolve({
        transactionId: transactionIdOf(signed, network),
        payload: writePayload(signed, network),
      });
    },

    async broadcast({ payload }) {
      const transaction = readPayload(payload, network);
      queueOwnMessage(transaction, 'waiting');
      try {
        await broadcast(client, transaction);
      } catch (error) {
        // A refusal is never final: only the deadline proves that nobody can still include these bytes.
        if (error instanceof AppError && !isNodeFault(error))
          return { accepted: false, reason: error.reason };
        throw error;
      }
      queueOwnMessage(transaction, 'sent');
      noteNews();
      return { accepted: true };
    },

    async lookUp(id) {
      const isId = parseId(id) !== undefined || /^[0-9a-f]{64}$/.test(id);
      const { transaction, reported } = (isId ? await fetchTransaction(client, id) : undefined) ?? {};
      if (!transaction || !reported) return { state: 'unknown' };
      if (!isSettled(reported, network)) return { state: 'pending' };
      const { amount, recipient } = transaction;
      const [from, to] = [formatAddress(BigInt(reported.sender), network), formatAddress(recipient, network)];
      return {
        state: 'settled',
        transactionId: reported.transaction,
        time: toUnixMs(reported.blockTimestamp ?? 0, network),
        height: reported.height,
        transfers: amount > 0n ? [{ from, to, assetId: COIN, amount, part: 'in' }] : [],
      };
    },

    async usedAccounts() {
      const used: number[] = [];
      for (
        let index = 1;
        index <= (used.at(-1) ?? 0) + UNUSED_ACCOUNTS_IN_A_ROW && index < MAX_ACCOUNTS;
        index++
      ) {
        const { accountId } = keysOf(derivedPassphrase(vault, network.id, index));
        if (await unlessAbsent(client.call('getAccount', { account: String(accountId) }))) used.push(index);
      }
      return used;
    },
  };
}
