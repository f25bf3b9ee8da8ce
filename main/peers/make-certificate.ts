import 'reflect-metadata';
import { KeyObject, webcrypto } from 'node:crypto';
import { BasicConstraintsExtension, X509CertificateGenerator } from '@peculiar/x509';

export interface CertificateOptions {
  keyType: 'p256' | 'rsa2048';
  commonName: string;
}

const ALGORITHMS = {
  p256: { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' },
  rsa2048: {
    name: 'RSASSA-PKCS1-v1_5',
    modulusLength: 2048,
    publicExponent: new Uint8Array([1, 0, 1]),
    hash: 'SHA-256',
  },
};

/** A new private key and its self-signed certificate, in one PEM text. */
export async function makeCertificate({ keyType, commonName }: CertificateOptions): Promise<string> {
  const signingAlgorithm = ALGORITHMS[keyType];
  const keys = await webcrypto.subtle.generateKey(signingAlgorithm, true, ['sign', 'verify']);
  const certificate = await X509CertificateGenerator.createSelfSigned(
    {
      name: [{ CN: [commonName] }],
      // Devices that are never online have clocks that are years off.
      notBefore: new Date('1975-01-01T00:00:00Z'),
      notAfter: new Date('2200-01-01T00:00:00Z'),
      // Given none, the library writes an empty list, which RFC 5280 forbids.
      extensions: [new BasicConstraintsExtension(false)],
      signingAlgorithm,
      keys,
    },
    webcrypto as Crypto,
  );
  const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' }).toString();
  return `${key}${certificate.toString('pem')}\n`;
}
