import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePublicKey, decryptLine, encryptLine } from '../../../../main/peers/tstudio/line-cipher';
import { decodeBeacon, decodeMessage, encodeMessage } from '../../../../main/peers/tstudio/messages';
import { createLineSplitter } from '../../../../main/peers/tstudio/split-lines';
import { recordedKeys } from './recordings';

const { publicKey, privateKey } = recordedKeys('client');
const text = fc.string({ unit: 'grapheme' });

test('any text survives encryption, under either padding', () => {
  fc.assert(
    fc.property(text, fc.constantFrom('none', 'pkcs1'), (plaintext, padding) => {
      expect(decryptLine(encryptLine(plaintext, publicKey, padding), privateKey)).toEqual({
        plaintext,
        padding,
      });
    }),
  );
});

test('a damaged line never gives other text', () => {
  const line = encryptLine('the text', publicKey, 'none');
  fc.assert(
    fc.property(fc.nat(line.length - 1), fc.string({ maxLength: 3 }), (at, patch) => {
      const opened = decryptLine(line.slice(0, at) + patch + line.slice(at + 1), privateKey);
      expect([undefined, 'the text']).toContain(opened?.plaintext);
    }),
  );
});

test('a key that is accepted can be encrypted to', () => {
  const base64 = (minLength: number, maxLength: number) =>
    fc
      .uint8Array({ minLength, maxLength, size: 'max' })
      .map((bytes) => Buffer.from(bytes).toString('base64'));
  fc.assert(
    fc.property(base64(0, 600), base64(0, 5), (n, e) => {
      const key = decodePublicKey(`${n}<split>${e}`);
      if (key) expect(encryptLine('x', key, 'pkcs1')).toContain('-key-');
    }),
  );
});

test('lines are the same however the bytes are cut', () => {
  const line = text.map((value) => value.replace(/[\r\n]/g, ''));
  fc.assert(
    fc.property(
      fc.array(line),
      fc.constantFrom('\n', '\r\n'),
      fc.integer({ min: 1, max: 9 }),
      (lines, end, step) => {
        const bytes = Buffer.from(lines.map((each) => each + end).join(''));
        const split = createLineSplitter();
        const found: string[] = [];
        for (let at = 0; at < bytes.length; at += step) found.push(...split(bytes.subarray(at, at + step)));
        expect(found).toEqual(lines);
      },
    ),
  );
});

test('whatever is decoded is safe to send back to a phone', () => {
  const context = fc.record(
    {
      target_translation_id: fc.oneof(fc.constant('fa_jud_text_reg'), fc.string(), fc.jsonValue()),
      project_name: fc.oneof(text, fc.jsonValue()),
      target_language_name: text,
      size: fc.integer({ min: -1, max: 2 }),
      port: fc.integer({ min: -1, max: 70_000 }),
    },
    { requiredKeys: [] },
  );
  const request = fc.constantFrom('alert-target-translation', 'target-translation', 'ping');
  fc.assert(
    fc.property(fc.record({ request, uuid: fc.oneof(fc.uuid(), fc.string()), context }), (json) => {
      const message = decodeMessage(JSON.stringify(json));
      if (message) expect(decodeMessage(encodeMessage({ ...message, name: 'a.tstudio' }))).toEqual(message);
    }),
  );
});

test('stray datagrams are no beacons', () => {
  fc.assert(fc.property(fc.uint8Array(), (bytes) => decodeBeacon(Buffer.from(bytes)) === undefined));
});
