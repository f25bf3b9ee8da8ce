import { msg } from '../../../../shared/messages/message';
import { ApiError, rejection } from '../api/api-error';
import { createReply, ENCRYPTED_NAMES, plainFrom, taggedDataFrom, transactionFrom } from '../api/create';
import { calculateFullHash, givenTransaction, parseTransaction } from '../api/given-transaction';
import { incorrect, type Params } from '../api/params';
import { readTaggedData, writePrunableJson } from '../codec/attachment-json';
import { hash, sameBytes, toApiString, toHex } from '../codec/bytes';
import { decryptMessage, encryptMessage, sharedKeyOf } from '../codec/encryption';
import type { Json } from '../codec/fields';
import { accountIdOf, keysOf, type KeyPair } from '../codec/keys';
import { findFault } from '../codec/rules';
import { uploadOf, type Body, type EncryptedMessage, type Transaction } from '../codec/transaction';
import { encodeTransaction, isSignedBySender, signTransaction } from '../codec/transaction-bytes';
import { identityFields, writeTransactionJson } from '../codec/transaction-json';
import { fetchAnchor } from '../client/anchor';
import type { Client } from '../client/client';
import { readingCalls } from './local-reading';
import { fetchGenuine, fetchPublicKey, nodeLying } from '../client/verified';

type LocalCall = (params: Params, client: Client) => Json | Promise<Json>;

type SignedReply = Record<'transaction' | 'fullHash' | 'signatureHash' | 'transactionBytes', string> & {
  transactionJSON: Json;
  prunableAttachmentJSON?: Json;
};

const ownKeys = (params: Params): KeyPair => keysOf(params.text('secretPhrase'));

/** From `keyName` if that is given, so that no node is needed; else the node is asked for the account's. */
async function otherKey(
  params: Params,
  client: Client,
  accountName: string,
  keyName = 'publicKey',
): Promise<Uint8Array> {
  const key = params.has(keyName)
    ? params.bytes(keyName, 32)
    : await fetchPublicKey(client, params.account(accountName));
  if (!key) throw incorrect(accountName, 'has no public key on the chain yet');
  if (params.has(accountName) && params.account(accountName) !== accountIdOf(key))
    throw incorrect(keyName, `is not the key of "${accountName}"`);
  return key;
}

function encrypt(params: Params, part: keyof typeof ENCRYPTED_NAMES, to: Uint8Array): EncryptedMessage {
  const { plain, compress } = ENCRYPTED_NAMES[part];
  const { privateKey } = ownKeys(params);
  return encryptMessage(plainFrom(params, plain), { privateKey, to, compress: params.flag(compress, true) });
}

function signedReply(transaction: Transaction, { network }: Params): SignedReply {
  const prunableAttachmentJSON = writePrunableJson(transaction);
  return {
    ...identityFields(transaction, network),
    signatureHash: toHex(hash(transaction.signature ?? new Uint8Array())),
    transactionBytes: toHex(encodeTransaction(transaction, network)),
    transactionJSON: writeTransactionJson(transaction, network),
    ...(prunableAttachmentJSON && { prunableAttachmentJSON }),
  };
}

async function sharedKey(params: Params, client: Client): Promise<Uint8Array> {
  return sharedKeyOf(
    ownKeys(params).privateKey,
    await otherKey(params, client, 'account'),
    params.bytes('nonce', 32),
  );
}

const keyCalls = {
  parseTransaction,
  calculateFullHash,

  signTransaction(params): SignedReply & { verify: boolean } {
    const unsigned = givenTransaction(params, 'unsignedTransaction');
    const keys = ownKeys(params);
    if (!sameBytes(keys.publicKey, unsigned.senderPublicKey))
      throw rejection('That passphrase is not the one of the transaction’s sender.');
    const fault = params.flag('validate', true) ? findFault(unsigned, params.network) : undefined;
    if (fault) throw rejection(fault.reason);
    const signed = signTransaction(unsigned, keys, params.network);
    return { ...signedReply(signed, params), verify: isSignedBySender(signed, params.network) };
  },

  async encryptTo(params, client): Promise<{ data: string; nonce: string }> {
    const { data, nonce } = encrypt(params, 'encrypted', await otherKey(params, client, 'recipient'));
    return { data: toHex(data), nonce: toHex(nonce) };
  },

  async decryptFrom(params, client): Promise<{ decryptedMessage: string }> {
    if (params.values.get('data') === '') return { decryptedMessage: '' };
    const key = await sharedKey(params, client);
    const isText = params.flag('decryptedMessageIsText', true);
    const isCompressed = params.flag('uncompressDecryptedMessage', true);
    const message = { data: params.bytes('data'), nonce: params.bytes('nonce'), isText, isCompressed };
    return { decryptedMessage: toApiString(decryptMessage(message, key).bytes, isText) };
  },

  getSharedKey: async (params, client): Promise<{ sharedKey: string }> => ({
    sharedKey: toHex(await sharedKey(params, client)),
  }),
} satisfies Record<string, LocalCall>;

async function extension(params: Params, client: Client): Promise<Body> {
  const transaction = String(params.id('transaction'));
  const { body } = (await fetchGenuine(client, transaction)).transaction;
  if (body.kind !== 'upload') throw incorrect('transaction', 'is no upload');
  const held = params.has('data') ? undefined : await client.call('getTaggedData', { transaction });
  const content = held ? readTaggedData(held) : taggedDataFrom(params);
  if (sameBytes(uploadOf(content).hash, body.hash))
    return { kind: 'extend', uploadId: BigInt(transaction), content };
  throw held
    ? nodeLying(msg('nxt.notGenuine.file'))
    : new ApiError('hash-mismatch', 'That data is not what was uploaded.');
}

/** Builds and signs here, and sends nothing: the caller shows the cost and then broadcasts. */
function creating(bodyOf: (params: Params, client: Client) => Body | Promise<Body>): LocalCall {
  return async (params, client) => {
    const keys = ownKeys(params);
    const to =
      params.has('messageToEncrypt') && (await otherKey(params, client, 'recipient', 'recipientPublicKey'));
    const unsigned = transactionFrom(params, {
      body: await bodyOf(params, client),
      senderPublicKey: keys.publicKey,
      encrypted: to ? encrypt(params, 'encrypted', to) : undefined,
      toSelf: params.has('messageToEncryptToSelf') ? encrypt(params, 'toSelf', keys.publicKey) : undefined,
      ...(await fetchAnchor(client)),
    });
    const reply = createReply(unsigned, params);
    return { ...reply, ...signedReply(signTransaction(unsigned, keys, params.network), params) };
  };
}

const ALWAYS_LOCAL = new Map<string, LocalCall>(Object.entries(keyCalls));
const LOCAL_WITH_SECRET = new Map<string, LocalCall>(
  Object.entries({
    ...readingCalls,
    sendMoney: creating(() => ({ kind: 'payment' })),
    sendMessage: creating(() => ({ kind: 'message' })),
    uploadTaggedData: creating((params) => uploadOf(taggedDataFrom(params))),
    extendTaggedData: creating(extension),
  }),
);

/** The way to answer a call on this computer, if it needs a key or no chain. */
export function localCall(params: Params): LocalCall | undefined {
  const name = params.text('requestType');
  const hasSecret = params.has('secretPhrase') || params.has('sharedKey');
  return ALWAYS_LOCAL.get(name) ?? (hasSecret ? LOCAL_WITH_SECRET.get(name) : undefined);
}
