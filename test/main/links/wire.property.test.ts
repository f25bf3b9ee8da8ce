import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isPairingUrl, readPairingUrl, writePairingUrl } from '../../../main/links/pairing/pairing-url';
import { decodeMessage, encodeMessage } from '../../../main/links/wire/messages';
import { openOne } from '../../../main/links/wire/open-one';
import { AppError } from '../../../shared/errors';
import { readVectors } from '../../support/files';

const { envelopes, keys, pairing } = readVectors('wallet-link/vectors.json');
const text = fc.string({ unit: 'grapheme', maxLength: 20 });
const anEnvelope = fc.constantFrom(...envelopes);

/** The result, or nothing for a refusal of ours. Any other error fails the test. */
function attempt<Result>(run: () => Result) {
  try {
    return run();
  } catch (error) {
    expect(error).toBeInstanceOf(AppError);
    return undefined;
  }
}

test('a changed envelope is refused, or says just what the original said', () => {
  const change = fc.record({ at: fc.nat(), remove: fc.nat(3), insert: fc.uint8Array({ maxLength: 3 }) });
  fc.assert(
    fc.property(anEnvelope, change, ({ wire, to, message }, { at, remove, insert }) => {
      const bytes = [...Buffer.from(wire, 'hex')];
      bytes.splice(at % bytes.length, remove, ...insert);
      const envelope = Buffer.from(bytes).toString('hex');
      const opened = attempt(() => openOne({ envelope, privateKey: keys[to].privateKey }));
      expect(opened?.message ?? message).toEqual(message);
    }),
  );
});

test('any plaintext is refused, or decodes to a message that encodes again', () => {
  fc.assert(
    fc.property(
      anEnvelope,
      fc.uint8Array({ maxLength: 12 }),
      fc.boolean(),
      ({ envelope, plaintext }, junk, after) => {
        const bytes = Buffer.concat([Buffer.from(after ? plaintext : '', 'hex'), junk]);
        const decoded = attempt(() => decodeMessage(envelope.message_type, bytes));
        if (decoded) expect(decodeMessage(decoded.type, encodeMessage(decoded))).toEqual(decoded);
      },
    ),
  );
});

test('a payment request keeps exactly the fields that were set, even empty ones', () => {
  const fields = {
    scope: text,
    address: text,
    amount: text,
    network: text,
    memo: text,
    transaction_fee: text,
  };
  fc.assert(
    fc.property(fc.record(fields, { requiredKeys: ['scope', 'address', 'amount'] }), (message) => {
      const content = { type: 'PAYMENT_REQUEST', message } as const;
      expect(decodeMessage(content.type, encodeMessage(content))).toEqual(content);
    }),
  );
});

test('a pairing URL survives any name, and a damaged one is read or refused', () => {
  fc.assert(
    fc.property(text, fc.nat(), (name, at) => {
      const satchel = { name, deviceId: 'ab'.repeat(32), routes: [] };
      const own = { publicKey: keys.url.publicKey, id: 'an id', service: 'PWB', satchel };
      expect(readPairingUrl(writePairingUrl(own))).toEqual(own);
      const cut = at % pairing.url.length;
      const damaged = pairing.url.slice(0, cut) + name + pairing.url.slice(cut + 1);
      if (attempt(() => readPairingUrl(damaged))) expect(isPairingUrl(damaged)).toBe(true);
    }),
  );
});
