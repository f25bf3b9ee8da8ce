import 'reflect-metadata';
import { KeyObject, webcrypto, X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as x509 from '@peculiar/x509';
import { expect, onTestFinished, test } from 'vitest';
import { fingerprintOf, loadCertificate } from '../../../main/peers/certificate';
import { makeScratchDir } from '../../support/files';

/** In DER, `[3] { SEQUENCE {} }` before the signature's algorithm. */
const EMPTY_EXTENSIONS = Buffer.from('a302300030', 'hex');

function scratchFile() {
  const { dir, remove } = makeScratchDir();
  onTestFinished(remove);
  return join(dir, 'identity.pem');
}

test.each(['p256', 'rsa2048'] as const)(
  'a new %s certificate has no empty list of extensions (RFC 5280, 4.1.2.9)',
  async (keyType) => {
    const { cert } = await loadCertificate(scratchFile(), { keyType, commonName: 'Satchel' });
    const certificate = new X509Certificate(cert);
    expect(certificate.raw.includes(EMPTY_EXTENSIONS)).toBe(false);
    expect(new x509.X509Certificate(cert).getExtension(x509.BasicConstraintsExtension)?.ca).toBe(false);
    expect(certificate.verify(certificate.publicKey)).toBe(true);
  },
);

test('an identity with an empty list, as the first release made it, keeps its id', async () => {
  const signingAlgorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
  const keys = await webcrypto.subtle.generateKey(signingAlgorithm, true, ['sign', 'verify']);
  const old = await x509.X509CertificateGenerator.createSelfSigned(
    { name: 'CN=Satchel', signingAlgorithm, keys },
    webcrypto as Crypto,
  );
  const der = Buffer.from(old.rawData);
  expect(der.includes(EMPTY_EXTENSIONS)).toBe(true);
  const file = scratchFile();
  const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' });
  writeFileSync(file, `${key}${old.toString('pem')}\n`);

  const { fingerprint } = await loadCertificate(file, { keyType: 'p256', commonName: 'Satchel' });
  expect(fingerprint).toBe(fingerprintOf(der));
});
