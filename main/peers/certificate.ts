import { createHash, createPrivateKey, X509Certificate } from 'node:crypto';
import {
  keepLastGoodCopy,
  readLastGoodCopy,
  setAsideDamaged,
  writePrivateFile,
} from '../storage/guarded-file';
import { fs } from '../support/files';
import type { CertificateOptions } from './make-certificate';

export interface Certificate {
  /** Both in PEM, named as TLS options name them. */
  key: string;
  cert: string;
  /** SHA-256 of the certificate's DER, in lower-case hex. */
  fingerprint: string;
}

export function fingerprintOf(der: Uint8Array): string {
  return createHash('sha256').update(der).digest('hex');
}

function parse(pem: string): Certificate | undefined {
  try {
    const certificate = new X509Certificate(pem);
    const key = createPrivateKey(pem);
    if (!certificate.checkPrivateKey(key)) return undefined;
    return {
      key: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
      cert: certificate.toString(),
      fingerprint: fingerprintOf(certificate.raw),
    };
  } catch {
    return undefined;
  }
}

/** The certificate that another process keeps in `file`. Nothing is made or repaired. */
export function readCertificate(file: string): Certificate | undefined {
  return fs.existsSync(file) ? parse(fs.readFileSync(file, 'utf8')) : undefined;
}

/** The self-signed certificate kept in `file`, which is made on first use. */
export async function loadCertificate(file: string, options: CertificateOptions): Promise<Certificate> {
  const stored = readCertificate(file);
  if (stored) return stored;
  if (fs.existsSync(file)) setAsideDamaged(file);
  const pem =
    readLastGoodCopy(file, (copy) => parse(copy) !== undefined) ??
    (await (await import('./make-certificate')).makeCertificate(options));
  writePrivateFile(file, pem);
  keepLastGoodCopy(file);
  const certificate = parse(pem);
  if (!certificate) throw new Error('A new certificate could not be read back');
  return certificate;
}
