import type { TLSSocket } from 'node:tls';
import { fingerprintOf, type Certificate } from '../certificate';

/** The fastest first. `HIGH` keeps the list valid for a TLS library that reads no 1.3 suites from it. */
const CIPHERS = 'TLS_AES_128_GCM_SHA256:TLS_AES_256_GCM_SHA384:TLS_CHACHA20_POLY1305_SHA256:HIGH';

/** No authority vouches for a device: each side proves its key, and the other compares the fingerprint. */
export function mutualTls({ key, cert }: Certificate): {
  key: string;
  cert: string;
  ca: string;
  ciphers: string;
  minVersion: 'TLSv1.3';
  requestCert: true;
  rejectUnauthorized: false;
} {
  // Naming any `ca` saves loading the system's roots, which takes longer than the handshake.
  return {
    key,
    cert,
    ca: cert,
    ciphers: CIPHERS,
    minVersion: 'TLSv1.3',
    requestCert: true,
    rejectUnauthorized: false,
  };
}

/** The id of the device at the other end, if it showed a certificate. */
export function deviceIdOf(socket: TLSSocket): string | undefined {
  const der = socket.getPeerX509Certificate()?.raw;
  return der && fingerprintOf(der);
}
