import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { formatAddress, parseAddress } from '../../../../main/chains/nxt/codec/address';
import { fromHex, isHex, toHex } from '../../../../main/chains/nxt/codec/bytes';
import { checkTransaction, ReportedTransaction } from '../../../../main/chains/nxt/codec/check-transaction';
import { decryptMessage } from '../../../../main/chains/nxt/codec/encryption';
import { parseTags } from '../../../../main/chains/nxt/codec/tags';
import {
  decodeTransaction,
  encodeTransaction,
  isSignedBySender,
} from '../../../../main/chains/nxt/codec/transaction-bytes';
import { readMessageBody, writeMessageBody } from '../../../../main/chains/nxt/messages/message-body';
import { nxtNetwork, nxtNetworks } from '../../../../main/chains/nxt/networks';
import { answer } from '../../../../main/chains/nxt/practice/answer';
import { openPracticeStore } from '../../../../main/chains/nxt/practice/node';
import { safeFileName } from '../../../../main/support/file-names';
import { AppError } from '../../../../shared/errors';
import { tempDir } from '../../../support/core';
import { exchange, nxtExchanges, vectors } from './support';

const nxt = nxtNetwork('nxt');

/** The result, or nothing if it was refused in the foreseen way. */
function unlessRefused<Result>(work: () => Result) {
  try {
    return work();
  } catch (error) {
    expect(error).toBeInstanceOf(AppError);
  }
}

test('hex is pairs of ASCII digits and nothing else', () => {
  // U+0130 and U+0161 end in the bytes of "0" and "a".
  const unit = fc.constantFrom(...'09afAFg \0\u0130\u0161é');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 4 }), (text) => {
      expect(isHex(text)).toBe(/^([0-9a-f]{2})*$/i.test(text));
    }),
    { examples: [['\u0130\u0161'], ['0aF'], ['0aFg'], ['0aF9']] },
  );
});

test('an address reads back, and not with any one character changed', () => {
  const id = fc.bigInt(0n, 2n ** 64n - 1n);
  fc.assert(
    fc.property(
      id,
      fc.constantFrom(...nxtNetworks),
      fc.nat(),
      fc.nat(31),
      (account, network, place, digit) => {
        const address = formatAddress(account, network);
        expect(parseAddress(address, network)).toBe(account);
        const changed = [...address].with(place % address.length, network.alphabet[digit]).join('');
        if (changed !== address) expect(parseAddress(changed, network)).toBeUndefined();
      },
    ),
  );
});

test('damaged transaction bytes are refused, or read back to the same bytes with a signature that fails', () => {
  const sample = fc.constantFrom(
    ...vectors.transactions.map(({ network, signedBytes }) => ({ network, signedBytes })),
  );
  fc.assert(
    fc.property(
      sample,
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      fc.boolean(),
      (vector, place, bits, cut) => {
        const network = nxtNetwork(vector.network);
        const whole = fromHex(vector.signedBytes);
        const at = place % whole.length;
        const bytes = cut ? whole.subarray(0, at) : whole.with(at, whole[at] ^ bits);
        const transaction = unlessRefused(() => decodeTransaction(bytes, network));
        if (!transaction) return;
        expect(toHex(encodeTransaction(transaction, network))).toBe(toHex(bytes));
        expect(isSignedBySender(transaction, network)).toBe(false);
      },
    ),
  );
});

test('no change to a signed field of a node’s JSON verifies, or crashes', () => {
  const fields = [
    'amountNQT',
    'feeNQT',
    'timestamp',
    'deadline',
    'sender',
    'recipient',
    'senderPublicKey',
    'signature',
    'ecBlockId',
    'attachment',
    'message',
    'encryptedMessage',
    'encryptToSelfMessage',
  ];
  fc.assert(
    fc.property(
      fc.constantFrom(...fields),
      fc.oneof(fc.jsonValue(), fc.nat(), fc.nat().map(String)),
      (field, value) => {
        const { json } = exchange(136).response;
        const owner = field in json ? json : json.attachment;
        fc.pre(owner[field] !== value);
        owner[field] = value;
        const reported = ReportedTransaction.safeParse(json).data;
        expect(reported && checkTransaction(reported, nxt).verdict).not.toBe('verified');
      },
    ),
  );
});

test('junk ciphertext is refused or shorter than it came', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 96, size: 'max' }), fc.boolean(), (data, isCompressed) => {
      const key = new Uint8Array(32);
      const opened = unlessRefused(() =>
        decryptMessage({ data, nonce: key, isText: false, isCompressed }, key),
      );
      expect(opened?.bytes.length ?? 0).toBeLessThanOrEqual(data.length);
    }),
  );
});

test('a message with a file reads back, and other bytes are kept whole', () => {
  const words = fc.string({ unit: 'binary', minLength: 1 });
  fc.assert(
    fc.property(words, words, fc.uint8Array(), (text, name, bytes) => {
      const read = readMessageBody(writeMessageBody({ text, file: { name, bytes } }));
      expect([read.text, read.file!.name, toHex(read.file!.bytes)]).toEqual([
        text,
        safeFileName(name),
        toHex(bytes),
      ]);
      expect(readMessageBody(writeMessageBody({ text }))).toEqual({ text });
      expect(readMessageBody({ bytes, isText: false }).file!.bytes).toEqual(bytes);
    }),
  );
});

test('parsed tags parse to themselves', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: 'grapheme-composite', maxLength: 8 })), (words) => {
      const tags = parseTags(words.join(' '));
      expect(parseTags(tags.join(' '))).toEqual(tags);
    }),
  );
});

test('the practice node answers whatever is put in a parameter', async () => {
  const store = openPracticeStore(tempDir());
  onTestFinished(() => store.db.close());
  const requests = nxtExchanges
    .map(({ request }) => request.params ?? {})
    .filter((params) => Object.keys(params).length > 1);
  const lucene = fc
    .array(fc.constantFrom('(', ')', '"', '*', '-', 'AND', 'OR', 'NOT', 'NAME:', 'word', ' ', '\0'))
    .map((parts) => parts.join(''));
  const value = fc.oneof(fc.string({ unit: 'binary' }), fc.bigInt().map(String), fc.json(), lucene);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...requests), fc.nat(), value, async (params, which, given) => {
      const names = Object.keys(params).filter((name) => name !== 'requestType');
      for (const values of [
        { ...params, [names[which % names.length]]: given },
        { requestType: 'searchTaggedData', query: given },
      ]) {
        const reply = await answer(store, 'POST', new URLSearchParams(values));
        expect('errorCode' in reply || 'requestProcessingTime' in reply || 'bytes' in reply).toBe(true);
      }
    }),
  );
});
