import fc from 'fast-check';
import { expect, test } from 'vitest';
import { secretsFromWords } from '../../../main/vault/wallet-secrets';
import { newStretching, openBox, sealBox } from '../../../main/vault/sealing';
import { formatRecord, parseRecord, sealRecord } from '../../../main/vault/vault-record';
import { WORDS } from './support';

test('a changed vault file is never read as another record', async () => {
  const record = await sealRecord(await secretsFromWords(WORDS), 'a password', newStretching(4));
  const text = formatRecord(record);
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(3), fc.string({ maxLength: 3 }), (at, removed, added) => {
      expect(['damaged', 'too-new', record]).toContainEqual(
        parseRecord(text.slice(0, at) + added + text.slice(at + removed)),
      );
    }),
  );
});

test('a box opens only unchanged, and only in its own place', () => {
  const key = new Uint8Array(32).fill(7);
  fc.assert(
    fc.property(fc.uint8Array(), fc.nat(), (content, position) => {
      const box = sealBox(key, content, 'here');
      expect(openBox(key, box, 'here')).toEqual(Buffer.from(content));
      expect(openBox(key, box, 'there')).toBeUndefined();
      expect(openBox(key, box.subarray(0, position % box.length), 'here')).toBeUndefined();
      box[position % box.length] ^= 1;
      expect(openBox(key, box, 'here')).toBeUndefined();
    }),
  );
});
