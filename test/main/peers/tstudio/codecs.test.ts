import { constants, createHash, privateDecrypt } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import {
  decodePublicKey,
  decryptLine,
  encodePublicKey,
  encryptLine,
} from '../../../../main/peers/tstudio/line-cipher';
import {
  decodeBeacon,
  decodeIdentity,
  decodeKeyLine,
  decodeMessage,
  encodeBeacon,
  encodeIdentity,
  encodeKeyLine,
  encodeMessage,
  satchelIdOf,
  toDecimalId,
} from '../../../../main/peers/tstudio/messages';
import { createLineSplitter, MAX_LINE_BYTES } from '../../../../main/peers/tstudio/split-lines';
import { recordedKeys, transcript, vectors } from './recordings';

const keys = { server: recordedKeys('server'), client: recordedKeys('client') };
const uuid = '00000000-0000-4000-8000-000000000001';

describe('the recorded vectors', () => {
  test.each(['server', 'client'] as const)('the %s key is written and read as Java does', (side) => {
    expect(encodePublicKey(keys[side].publicKey)).toBe(keys[side].text);
    expect(decodePublicKey(keys[side].text)?.equals(keys[side].publicKey)).toBe(true);
  });

  test.each<Record<string, string>>(vectors.encrypt)('encrypts $plaintext to the same bytes', (vector) => {
    const hex = (name: string) => Buffer.from(vector[name], 'hex');
    const secrets = { aesKey: hex('aesKeyHex'), macKey: hex('hmacKeyHex'), iv: hex('ivHex') };
    expect(encryptLine(vector.plaintext, keys.client.publicKey, 'none', secrets)).toBe(vector.line);
    expect(decryptLine(vector.line, keys.client.privateKey)).toEqual({
      plaintext: vector.plaintext,
      padding: 'none',
    });
  });

  test.each<Record<string, string>>(vectors.decrypt)('decrypts: $name', ({ name, line, realResult }) => {
    const opened = decryptLine(line, keys.client.privateKey);
    // The recorded app refuses this padding. We read it, since a build on another provider sends it.
    if (name.startsWith('PKCS#1')) expect(opened?.padding).toBe('pkcs1');
    else expect(opened?.plaintext ?? null).toBe(realResult);
  });

  test.each<Record<string, string>>(vectors.deviceId)(
    'writes the hash of $androidId in decimal',
    ({ androidId, id }) => {
      const hash = createHash('sha256').update(androidId).digest('hex');
      expect(toDecimalId(hash)).toBe(id);
      expect(satchelIdOf({ name: '', id, device: 'desktop' })).toBe(hash);
    },
  );
});

describe('the recorded exchange', () => {
  const [serverKey, clientKey, ...encrypted] = transcript.realServerToRealClient.lines;

  test('the beacon and both key lines are reproduced', () => {
    expect(encodeBeacon(42239).toString()).toBe(transcript.beacon.payload);
    expect(decodeBeacon(Buffer.from(transcript.beacon.payload))).toBe(42239);
    expect(`${encodeKeyLine(keys.server.text)}\n`).toBe(serverKey.wire);
    expect(`${encodeKeyLine(keys.client.text)}\n`).toBe(clientKey.wire);
    expect(decodeKeyLine(serverKey.wire)).toBe(keys.server.text);
  });

  test.each([0, 1, 2, 3, 4])('encrypted line %i is read, and written again byte for byte', (index) => {
    const { from, wire } = encrypted[index];
    const receiver = from === 'server' ? keys.client : keys.server;
    const { plaintext } = decryptLine(wire.trim(), receiver.privateKey)!;
    expect(plaintext).toBe(encrypted[index].plaintext);

    const name = JSON.parse(plaintext).context?.name;
    const ours =
      index < 2
        ? encodeIdentity(decodeIdentity(plaintext)!)
        : encodeMessage({ ...decodeMessage(plaintext)!, name });
    const [wrapped, iv] = wire.split(/-key-|:/).map((part: string) => Buffer.from(part, 'base64'));
    const block = privateDecrypt({ key: receiver.privateKey, padding: constants.RSA_NO_PADDING }, wrapped);
    const [aesKey, macKey] = String(block.subarray(-69))
      .split(':')
      .map((part) => Buffer.from(part, 'base64'));
    expect(
      `${encryptLine(ours, receiver.publicKey, 'none', { aesKey: aesKey!, macKey: macKey!, iv })}\n`,
    ).toBe(wire);
  });
});

test.each([
  ['a malformed uuid', { type: 'fetch', uuid: 'abc', projectId: 'fa_jud_text_reg' }],
  ['an id of two characters', { type: 'fetch', uuid, projectId: 'ab' }],
  ['an id that is a path', { type: 'fetch', uuid, projectId: '../secrets' }],
  ['a size of zero', { type: 'file', uuid, size: 0, port: 1234, name: 'a.tstudio' }],
] as const)('refuses to encode %s', (_, message) => {
  expect(() => encodeMessage(message)).toThrow();
});

test('a beacon may have extra fields, but no other version and no impossible port', () => {
  const decode = (beacon: object) => decodeBeacon(Buffer.from(JSON.stringify(beacon)));
  expect(decode({ version: 2, port: 80, more: true })).toBe(80);
  expect(decode({ version: 3, port: 80 })).toBeUndefined();
  expect(decode({ version: 2, port: 70_000 })).toBeUndefined();
});

test('a line past the limit is refused before it ends', () => {
  const split = createLineSplitter();
  expect(split(Buffer.alloc(MAX_LINE_BYTES, 'a'))).toEqual([]);
  expect(() => split(Buffer.from('a'))).toThrow('too long');
});
