import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readOffer } from '../../../../main/peers/localsend/receiving/read-offer';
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

test('files stay files, a lone text file too, and a text stays a text', async () => {
  const file = fc.record({
    path: text,
    size: fc.maxSafeNat(),
    sha256: hash,
    modified: fc.integer({ min: -2e12, max: 4e12 }),
  });
  await fc.assert(
    fc.asyncProperty(own, fc.array(file, { minLength: 1 }), text, async (device, described, message) => {
      const files = described.map((each, index) => ({ ...each, id: `f${index}` }));
      const typed = files.map((each) => ({ ...each, fileType: 'text/plain' }));
      expect(await decodeOffer(await encodeFileOffer(device, typed))).toMatchObject({ files });
      expect(await decodeOffer(encodeTextOffer(device, 'id', message))).toMatchObject({ text: message });
    }),
  );
});

test('an offer with any value in any field is refused by name, or holds sound files', async () => {
  const field = fc.constantFrom('fileName', 'size', 'fileType', 'sha256', 'hash', 'preview', 'metadata');
  const value = fc.oneof(fc.jsonValue(), fc.record({ modified: fc.jsonValue() }));
  await fc.assert(
    fc.asyncProperty(field, value, async (key, odd) => {
      const files = { a: { fileName: 'a', size: 1, fileType: 'image/png', [key]: odd } };
      let offer;
      try {
        offer = await decodeOffer(json({ info: { alias: 'A', fingerprint: 'F' }, files }));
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

test('stray bytes and stray JSON are neither a device, an offer nor an answer', async () => {
  const stray = fc.oneof(
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.jsonValue().map(json),
  );
  await fc.assert(
    fc.asyncProperty(stray, async (bytes) => {
      expect(decodeDatagram(bytes)).toBeUndefined();
      await expect(decodeOffer(bytes)).rejects.toThrow(AppError);
      await expect(decodeGrant(bytes)).rejects.toThrow(AppError);
    }),
  );
});

test('an offer of many files is read whole and in order, and a fault in its last one is named', async () => {
  const device = { alias: 'A', fingerprint: 'F', port: 1, satchelId: '' };
  const files = Array.from({ length: 2001 }, (_, size) => ({ id: `f${size}`, path: `${size}.bin`, size }));
  const decode = async (list: typeof files) =>
    decodeOffer(
      await encodeFileOffer(
        device,
        list.map((file) => ({ ...file, fileType: 'other' })),
      ),
    );
  expect((await decode(files)).files).toEqual(files);
  await expect(decode([...files, { id: 'last', path: 'a', size: -1 }])).rejects.toThrow('files.last.size');
});

test('a long offer is read in a thread with the same files, text or refusal', async () => {
  const device = { alias: 'Phone', fingerprint: 'ab'.repeat(32), port: 53_317, satchelId: 'cd'.repeat(32) };
  const files = Array.from({ length: 2500 }, (_, size) => ({
    id: `file ${size}`,
    path: `${size}.jpg`,
    size,
    fileType: 'image/jpeg',
  }));
  const padded = (offer: Buffer) => Buffer.concat([offer, Buffer.alloc(1_000_000, ' ')]);
  for (const offer of [await encodeFileOffer(device, files), encodeTextOffer(device, 'note', 'Hello')])
    expect(await readOffer(padded(offer))).toStrictEqual(await decodeOffer(offer));
  const faulty = await encodeFileOffer(device, [{ ...files[0], size: -1 }]);
  await expect(readOffer(padded(faulty))).rejects.toMatchObject({
    code: 'bad-offer',
    message: expect.stringContaining('files.file 0.size'),
  });
});
