import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { inEnglish } from '../../../../shared/messages/translate';
import { incorrect, type Params } from '../api/params';
import {
  decryptToApiString,
  prunableMessageBytes,
  readMessageReply,
  type MessageKeys,
} from '../api/read-message';
import { toHex } from '../codec/bytes';
import { sharedKeyOf } from '../codec/encryption';
import type { Json } from '../codec/fields';
import { accountIdOf, keysOf } from '../codec/keys';
import { encryptedPartOf, hasPrunedMessage, type Transaction } from '../codec/transaction';
import { replies } from '../client/calls';
import type { Client } from '../client/client';
import { isSecretName } from '../client/http';
import { fetchGenuine, fetchPublicKey, nodeLying } from '../client/verified';

async function messageKeys(transaction: Transaction, params: Params, client: Client): Promise<MessageKeys> {
  if (params.oneOf('secretPhrase', 'sharedKey') === 'sharedKey')
    return { shared: params.bytes('sharedKey', 32) };
  const { privateKey, publicKey, accountId } = keysOf(params.text('secretPhrase'));
  const { senderPublicKey, recipient, toSelf, announcedKey } = transaction;
  const isSender = accountIdOf(senderPublicKey) === accountId;
  const encrypted = encryptedPartOf(transaction);
  const other =
    encrypted && (isSender ? (announcedKey ?? (await fetchPublicKey(client, recipient))) : senderPublicKey);
  if (encrypted && !other) throw incorrect('transaction', 'has a recipient whose public key is unknown');
  return {
    shared: encrypted && other && sharedKeyOf(privateKey, other, encrypted.nonce),
    toSelf: toSelf && isSender ? sharedKeyOf(privateKey, publicKey, toSelf.nonce) : undefined,
  };
}

function withoutSecrets({ values }: Params): URLSearchParams {
  return new URLSearchParams([...values].filter(([name]) => !isSecretName(name)));
}

async function genuineMessage(params: Params, client: Client): Promise<Transaction> {
  const id = String(params.id('transaction'));
  const pins = {
    requireBlock: params.optional('requireBlock'),
    requireLastBlock: params.optional('requireLastBlock'),
  };
  const { transaction } = await fetchGenuine(client, id, pins);
  if (!hasPrunedMessage(transaction) || !params.flag('retrieve')) return transaction;
  await client.call('retrievePrunedTransaction', { transaction: id });
  return (await fetchGenuine(client, id, pins)).transaction;
}

/** A node's entry for a prunable message, with what the key makes of the signed original. */
async function withDecrypted(json: Json, params: Params, client: Client): Promise<Json> {
  const entry = replies.getPrunableMessage.safeParse(json).data;
  if (!entry?.encryptedMessage) return json;
  const { transaction } = await fetchGenuine(client, entry.transaction);
  const encrypted = transaction.prunableEncrypted?.content;
  if (!encrypted) throw nodeLying(msg('nxt.notGenuine.message'));
  const { shared } = await messageKeys(transaction, params, client);
  return { ...json, decryptedMessage: shared && decryptToApiString(encrypted, shared) };
}

/** Given a passphrase or a shared key, these fetch the signed transaction and decrypt it here. */
export const readingCalls: Record<string, (params: Params, client: Client) => Promise<Json>> = {
  async readMessage(params, client) {
    const transaction = await genuineMessage(params, client);
    return readMessageReply(transaction, await messageKeys(transaction, params, client));
  },

  async downloadPrunableMessage(params, client) {
    const transaction = await genuineMessage(params, client);
    const { shared } = await messageKeys(transaction, params, client);
    return { data: toHex(prunableMessageBytes(transaction, shared)) };
  },

  getPrunableMessage: async (params, client) =>
    withDecrypted(await client.raw(withoutSecrets(params)), params, client),

  async getPrunableMessages(params, client) {
    const reply = await client.raw(withoutSecrets(params));
    const entries = replies.getPrunableMessages.safeParse(reply).data?.prunableMessages;
    if (!entries) throw nodeLying(msg('nxt.notGenuine.messages'));
    const opened = entries.map((entry) =>
      withDecrypted(entry, params, client).catch((error: unknown) => {
        if (!(error instanceof AppError)) throw error;
        return { ...entry, error: inEnglish(error.reason) };
      }),
    );
    return { ...reply, prunableMessages: await Promise.all(opened) };
  },
};
