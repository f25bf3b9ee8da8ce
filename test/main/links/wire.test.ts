import { sha256 } from '@noble/hashes/sha2.js';
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { mnemonicToSeedSync } from '@scure/bip39';
import { describe, expect, test } from 'vitest';
import { isPairingUrl, readPairingUrl, writePairingUrl } from '../../../main/links/pairing/pairing-url';
import { checkEnvelope, readEnvelope, sealEnvelope } from '../../../main/links/wire/envelope';
import { authKey, isPublicKey, pairingKey, publicKeyOf, sharedKey } from '../../../main/links/wire/keys';
import { encodeMessage } from '../../../main/links/wire/messages';
import { openOne } from '../../../main/links/wire/open-one';
import { runCli } from '../../support/commands';
import { readVectors } from '../../support/files';
import { createKeychain } from '../../../main/vault/keychain';

const vectors = readVectors('wallet-link/vectors.json');
const { keys } = vectors;
const bytes = (text: string) => Buffer.from(text, 'hex');
const hex = (value: Uint8Array) => Buffer.from(value).toString('hex');

describe('keys', () => {
  test('auth keys', () => {
    for (const { mnemonic, privateKey, publicKey } of vectors.authKeys) {
      const key = authKey(createKeychain(() => mnemonicToSeedSync(mnemonic)));
      expect([hex(key), publicKeyOf(key)]).toEqual([privateKey, publicKey]);
    }
  });

  test('pairing keys, as Android and as iOS derive them', () => {
    for (const { authPrivateKey, remoteId, android, ios } of vectors.pairingKeys) {
      expect(hex(pairingKey(bytes(authPrivateKey), remoteId))).toBe(android.privateKey);
      expect(hex(pairingKey(bytes(authPrivateKey), sha256(Buffer.from(remoteId))))).toBe(ios.privateKey);
    }
  });

  test('shared keys and the cipher', () => {
    for (const { privateKey, publicKey, key } of vectors.sharedSecrets)
      expect(hex(sharedKey(bytes(privateKey), bytes(publicKey)))).toBe(key);
    for (const { key, nonce, plaintext, sealed } of vectors.aead)
      expect(hex(chacha20poly1305(bytes(key), bytes(nonce)).encrypt(bytes(plaintext)))).toBe(sealed);
  });

  test('a point off the curve is no key', () => {
    expect(isPublicKey(keys.wallet.publicKey)).toBe(true);
    expect(isPublicKey(`02${'00'.repeat(31)}05`)).toBe(false);
  });
});

describe('envelopes', () => {
  test.each(vectors.envelopes)('$name', ({ from, to, message, plaintext, envelope, wire }) => {
    const content = { type: envelope.message_type, message };
    const { identifier, service, expiration, push_notification: push } = envelope;
    const header = { receiver: keys[to].publicKey, identifier, service, expiration, push };
    expect(hex(encodeMessage(content))).toBe(plaintext);
    expect(hex(sealEnvelope(content, header, bytes(keys[from].privateKey), bytes(envelope.nonce)))).toBe(
      wire,
    );
    expect(openOne({ envelope: wire, privateKey: keys[to].privateKey })).toStrictEqual(content);
  });

  const codes = {
    signature: 'bad-signature',
    decrypt: 'cannot-decrypt',
    'high S (our rule)': 'bad-signature',
    'expired (our rule)': 'envelope-expired',
    'unknown sender': 'unknown-sender',
    'wrong receiver': 'wrong-receiver',
    'malformed message': 'malformed-message',
    'version (our rule)': 'envelope-version',
  };
  test.each(vectors.refuse)('refuses: $name', ({ wire, reason }) => {
    const given = { envelope: wire, privateKey: keys.wallet.privateKey, sender: keys.service.publicKey };
    expect(() => openOne(given)).toThrow(expect.objectContaining({ code: codes[reason] }));
  });

  test.each(['', 'tomorrow', '2099-01-01', '2099-01-01T00:00:00'])(
    'refuses the expiry "%s"',
    (expiration) => {
      const header = { receiver: keys.wallet.publicKey, identifier: 'a', expiration };
      const wire = sealEnvelope(
        { type: 'PING', message: { ping: '' } },
        header,
        bytes(keys.service.privateKey),
      );
      expect(() => checkEnvelope(readEnvelope(wire), 0)).toThrow('cannot be read');
    },
  );

  test('refuses an oversized one before parsing it', () => {
    expect(() => readEnvelope(new Uint8Array(65_537))).toThrow('at most 65536 bytes');
  });
});

test('satchel link open prints a message, or why it is refused', async () => {
  const input = `${keys.wallet.privateKey}\n`;
  const open = (wire: string) => runCli(['link', 'open', wire, '--json'], { input });
  const { wire, message } = vectors.envelopes.find(({ name }) => name === 'payment request, every field');
  const [good, bad] = await Promise.all([open(wire), open(vectors.refuse[0].wire)]);
  expect(good).toMatchObject({ code: 0, lines: [{ type: 'PAYMENT_REQUEST', message }] });
  expect(bad).toMatchObject({ code: 1, result: { error: { code: 'bad-signature' } } });
});

describe('pairing URLs', () => {
  const { url, remoteId, service, returnTo } = vectors.pairing;

  test('reads the original form', () => {
    expect(readPairingUrl(` ${url}\n`)).toEqual({
      publicKey: keys.url.publicKey,
      id: remoteId,
      service,
      returnTo,
    });
  });

  test('keeps only an https address to return to', () => {
    expect(readPairingUrl(url.replace('return-to=https', 'return-to=file')).returnTo).toBeUndefined();
  });

  test('reads back its own', () => {
    const satchel = {
      name: 'Ana & Bo’s ñ',
      deviceId: 'ab'.repeat(32),
      routes: [{ carrier: 'hub', address: 'a+b/c=@x:1' }],
    };
    const own = { publicKey: keys.url.publicKey, id: remoteId, service, satchel };
    expect(readPairingUrl(writePairingUrl(own))).toEqual(own);
  });

  test('names what is missing', () => {
    expect(() => readPairingUrl(url.replace('c3&id', '&id'))).toThrow('key is missing or cut short');
    expect(() => readPairingUrl(url.replace('&id=', '&other='))).toThrow('id is missing');
    expect(isPairingUrl('https://example.test/')).toBe(false);
  });
});
