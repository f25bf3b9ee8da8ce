import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { formatAddress, parseAddress } from '../../../../main/chains/nxt/codec/address';
import { withPrunableJson, writePrunableJson } from '../../../../main/chains/nxt/codec/attachment-json';
import { checkBlock, encodeBlock } from '../../../../main/chains/nxt/codec/block';
import { fromHex, fromText, hash, toHex } from '../../../../main/chains/nxt/codec/bytes';
import { checkTransaction } from '../../../../main/chains/nxt/codec/check-transaction';
import { decryptMessage, encryptBytes, sharedKeyOf } from '../../../../main/chains/nxt/codec/encryption';
import { minimumFee } from '../../../../main/chains/nxt/codec/fees';
import { keysOf, sign, verify } from '../../../../main/chains/nxt/codec/keys';
import { findFault, fullSize } from '../../../../main/chains/nxt/codec/rules';
import { parseTags } from '../../../../main/chains/nxt/codec/tags';
import { prunableEncrypted, prunablePlain, uploadOf } from '../../../../main/chains/nxt/codec/transaction';
import {
  decodeTransaction,
  encodeTransaction,
  encodeUnsigned,
  signTransaction,
} from '../../../../main/chains/nxt/codec/transaction-bytes';
import {
  readTransactionJson,
  writeTransactionJson,
} from '../../../../main/chains/nxt/codec/transaction-json';
import { exchange, networkNamed, nxtExchanges, recorded, vectors } from './support';

const nxt = networkNamed('nxt');

test('the profiles are the networks of the vectors', () => {
  for (const vector of vectors.networks)
    expect(networkNamed(vector.network)).toMatchObject({
      prefix: vector.addressPrefix,
      alphabet: vector.alphabet,
      decimals: vector.decimals,
      epochMs: vector.epochBeginningMs,
      genesisAccount: BigInt(vector.genesisAccountId),
    });
});

test('keys', () => {
  for (const { passphrase, privateKey, signingKey, publicKey, accountId, address } of vectors.keys) {
    const keys = keysOf(passphrase);
    expect([keys.privateKey, keys.signingKey, keys.publicKey].map(toHex)).toEqual([
      privateKey,
      signingKey,
      publicKey,
    ]);
    expect([String(keys.accountId), formatAddress(keys.accountId, nxt)]).toEqual([accountId, address]);
  }
  expect(() => keysOf('half \ud83d')).toThrow('half of a character');
});

test('addresses, read more strictly than a node reads them', () => {
  for (const { network, accountId, address } of vectors.addresses) {
    expect(formatAddress(BigInt(accountId), networkNamed(network))).toBe(address);
    expect(parseAddress(address, networkNamed(network))).toBe(BigInt(accountId));
  }
  for (const { network, input, accountId } of vectors.addressParsing) {
    const refused = accountId === null || /^(ARDOR|-?\d)/.test(input);
    expect(parseAddress(input, networkNamed(network)), input).toBe(refused ? undefined : BigInt(accountId));
  }
});

test('signatures, also once a signer is frequent', () => {
  for (const { passphrase, message, signature } of vectors.signatures)
    expect(toHex(sign(fromHex(message), keysOf(passphrase)))).toBe(signature);
  for (let round = 0; round < 4; round++)
    for (const { note, signature, message, publicKey, valid = true } of [
      ...vectors.signatures,
      ...vectors.verification,
    ])
      expect(verify(fromHex(signature), fromHex(message), fromHex(publicKey)), note).toBe(valid);
});

test('shared keys and encryption', () => {
  for (const { passphrase, theirPublicKey, nonce, sharedKey } of vectors.sharedKeys)
    expect(toHex(sharedKeyOf(keysOf(passphrase).privateKey, fromHex(theirPublicKey), fromHex(nonce)))).toBe(
      sharedKey,
    );
  for (const vector of vectors.encryption) {
    const [data, nonce] = [fromHex(vector.data), fromHex(vector.nonce)];
    const key = sharedKeyOf(
      keysOf(vector.recipientPassphrase).privateKey,
      keysOf(vector.senderPassphrase).publicKey,
      nonce,
    );
    expect(toHex(decryptMessage({ ...vector, data, nonce }, key).bytes)).toBe(vector.plaintext);
    if (vector.data)
      expect(toHex(encryptBytes(fromHex(vector.cipherInput), key, fromHex(vector.iv)))).toBe(vector.data);
  }
});

test('a gzip bomb is not unpacked', () => {
  const key = hash(fromText('key'));
  const data = encryptBytes(gzipSync(Buffer.alloc(40_000_000)), key, new Uint8Array(16));
  expect(data.length).toBeLessThan(nxt.limits.prunable);
  expect(() => decryptMessage({ data, nonce: key, isText: true, isCompressed: true }, key)).toThrow(
    'more than 1 MiB',
  );
});

test('tags', () => {
  for (const { tags, parsedTags } of vectors.tags) expect(parseTags(tags), tags).toEqual(parsedTags);
  expect(parseTags('İstanbul ΟΔΟΣ οδος')).toEqual(['istanbul', 'οδοσ', 'οδος']);
});

test.each(vectors.transactions)('transaction on $network: $name', (vector) => {
  const network = networkNamed(vector.network);
  const signed = signTransaction(readTransactionJson(vector.input), keysOf(vector.passphrase), network);
  expect(toHex(encodeUnsigned(signed, network))).toBe(vector.unsignedBytes);
  expect(toHex(encodeTransaction(signed, network))).toBe(vector.signedBytes);
  expect(writePrunableJson(signed)).toEqual(vector.prunableAttachmentJSON);
  expect(String(minimumFee(signed, network))).toBe(vector.minimumFeeNQT);
  expect(findFault(signed, network)).toBeUndefined();
  expect(findFault({ ...signed, fee: BigInt(vector.minimumFeeNQT) - 1n }, network)?.code).toBe('fee-too-low');

  const decoded = decodeTransaction(fromHex(vector.signedBytes), network);
  const json = writeTransactionJson(withPrunableJson(decoded, vector.prunableAttachmentJSON ?? {}), network);
  const { signatureHash, fullHash, id, input } = vector;
  expect(json).toMatchObject({ signatureHash, fullHash, transaction: id, attachment: input.attachment });
});

test('fees', () => {
  const empty = readTransactionJson(vectors.transactions[0].input);
  for (const { network, kind, size = 0, amountNQT = 0, minimumFeeNQT } of vectors.fees) {
    const plain = { bytes: new Uint8Array(size), isText: false };
    const encrypted = { data: plain.bytes, nonce: new Uint8Array(32), isText: false, isCompressed: false };
    const labels = {
      name: 'n',
      description: '',
      tags: '',
      type: '',
      channel: '',
      filename: '',
      isText: false,
    };
    const parts = {
      message: { message: plain },
      encryptedMessage: { encrypted },
      encryptToSelfMessage: { toSelf: encrypted },
      prunablePlainMessage: { prunablePlain: prunablePlain(plain) },
      prunableEncryptedMessage: { prunableEncrypted: prunableEncrypted(encrypted) },
      taggedDataUpload: { body: uploadOf({ ...labels, data: plain.bytes.subarray(1) }) },
    }[kind];
    const fee = minimumFee({ ...empty, amount: BigInt(amountNQT), ...parts }, networkNamed(network));
    expect(String(fee), `${network} ${kind} ${size}`).toBe(minimumFeeNQT);
  }
});

test('the size of a transaction is the one that the node counted', () => {
  const { request, response } = exchange(180);
  const bare = decodeTransaction(fromHex(request.params.transactionBytes), nxt);
  const size = fullSize(withPrunableJson(bare, JSON.parse(request.params.prunableAttachmentJSON)), nxt);
  expect(response.json.errorDescription).toContain(`size ${size} `);
});

test('blocks', () => {
  for (const { json, bytes, transactionBytes } of vectors.blocks) {
    expect(toHex(encodeBlock(json))).toBe(bytes);
    expect(toHex(hash(...transactionBytes.map(fromHex)))).toBe(json.payloadHash);
    expect(checkBlock(json)).toBe('verified');
    expect(checkBlock({ ...json, totalAmountNQT: '1' + json.totalAmountNQT })).toBe('forged');
  }
});

test.each(['nxt', 'gmd', 'jupiter', 'prizm'])(
  'every transaction that the %s node reported verifies',
  (id) => {
    const reported = (id === 'nxt' ? nxtExchanges : recorded(`network-${id}`))
      .flatMap(({ response: { json = {} } }) => [
        json,
        ...(json.transactions ?? []),
        ...(json.unconfirmedTransactions ?? []),
      ])
      .filter((json) => json.signature && json.verify === undefined);
    expect(reported.length).toBeGreaterThan(3);
    for (const json of reported) expect(checkTransaction(json, networkNamed(id)).verdict).toBe('verified');
  },
);

test('a changed amount, sender, message or file is caught, and an unknown type is only unknown', () => {
  const verdictAfter = (seq: number, change: (json) => unknown) => {
    const { json } = exchange(seq).response;
    change(json);
    return checkTransaction(json, nxt).verdict;
  };
  expect(verdictAfter(84, (json) => (json.amountNQT += '0'))).toBe('forged');
  expect(verdictAfter(84, (json) => (json.sender = '1'))).toBe('forged');
  expect(verdictAfter(84, (json) => (json.transaction = '1'))).toBe('forged');
  expect(verdictAfter(256, (json) => (json.attachment.message = 'other'))).toBe('forged');
  expect(verdictAfter(188, (json) => (json.attachment.data = 'other'))).toBe('forged');
  expect(verdictAfter(188, (json) => (json.recipient = '1'))).toBe('forged');
  expect(verdictAfter(84, (json) => (json.type = 2))).toBe('unknown');
  expect(verdictAfter(84, (json) => (json.phased = true))).toBe('unknown');
});
