import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  decodeDatagram,
  decodeGrant,
  decodeOffer,
  encodeDatagram,
  encodeFileOffer,
  encodeTextOffer,
} from '../../../../main/peers/localsend/wire';
import { AppError } from '../../../../shared/errors';

const hash = fc
  .uint8Array({ minLength: 32, maxLength: 32 })
  .map((bytes) => Buffer.from(bytes).toString('hex'));
const text = fc.string({ unit: 'grapheme', minLength: 1 });
const own = fc.record({
  alias: text,
  fingerprint: hash,
  port: fc.integer({ min: 1, max: 65_535 }),
  satchelId: hash,
});
const json = (value: unknown) => Buffer.from(JSON.stringify(value));

test('an announcement is read as it was written', () => {
  fc.assert(
    fc.property(own, fc.boolean(), (device, wantsAnswer) => {
      expect(decodeDatagram(encodeDatagram(device, wantsAnswer))).toMatchObject({
        device: { ...device },
        wantsAnswer,
      });
    }),
  );
});

test('files stay files, a lone text file too, and a text stays a text', () => {
  const file = fc.record({
    path: text,
    size: fc.maxSafeNat(),
    sha256: hash,
    modified: fc.integer({ min: -2e12, max: 4e12 }),
  });
  fc.assert(
    fc.property(own, fc.array(file, { minLength: 1 }), text, (device, described, message) => {
      const files = described.map((each, index) => ({ ...each, id: `f${index}` }));
      const typed = files.map((each) => ({ ...each, fileType: 'text/plain' }));
      expect(decodeOffer(encodeFileOffer(device, typed))).toMatchObject({ files });
      expect(decodeOffer(encodeTextOffer(device, 'id', message))).toMatchObject({ text: message });
    }),
  );
});

test('an offer with any value in any field is refused by name, or holds sound files', () => {
  const field = fc.constantFrom('fileName', 'size', 'fileType', 'sha256', 'hash', 'preview', 'metadata');
  const value = fc.oneof(fc.jsonValue(), fc.record({ modified: fc.jsonValue() }));
  fc.assert(
    fc.property(field, value, (key, odd) => {
      const files = { a: { fileName: 'a', size: 1, fileType: 'image/png', [key]: odd } };
      let offer;
      try {
        offer = decodeOffer(json({ info: { alias: 'A', fingerprint: 'F' }, files }));
      } catch (error) {
        return void expect(error).toMatchObject({ code: 'bad-offer', message: expect.stringContaining(key) });
      }
      const [{ path, size, sha256, modified }] = offer.files;
      expect([typeof path, Number.isSafeInteger(size) && size >= 0, Number.isNaN(modified)]).toEqual([
        'string',
        true,
        false,
      ]);
      expect(sha256 ?? '').toMatch(/^([0-9a-f]{64})?$/);
    }),
  );
});

test('stray bytes and stray JSON are neither a device, an offer nor an answer', () => {
  const stray = fc.oneof(
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.jsonValue().map(json),
  );
  fc.assert(
    fc.property(stray, (bytes) => {
      expect(decodeDatagram(bytes)).toBeUndefined();
      expect(() => decodeOffer(bytes)).toThrow(AppError);
      expect(() => decodeGrant(bytes)).toThrow(AppError);
    }),
  );
});
