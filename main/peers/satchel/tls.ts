import type { TLSSocket } from 'node:tls';
import { fingerprintOf, type Certificate } from '../certificate';

/** No authority vouches for a device: each side proves its key, and the other compares the fingerprint. */
export function mutualTls({ key, cert }: Certificate): {
  key: string;
  cert: string;
  ca: string;
  minVersion: 'TLSv1.3';
  requestCert: true;
  rejectUnauthorized: false;
} {
  // Naming any `ca` saves loading the system's roots, which takes longer than the handshake.
  return { key, cert, ca: cert, minVersion: 'TLSv1.3', requestCert: true, rejectUnauthorized: false };
}

/** The id of the device at the other end, if it showed a certificate. */
export function deviceIdOf(socket: TLSSocket): string | undefined {
  const der = socket.getPeerX509Certificate()?.raw;
  return der && fingerprintOf(der);
}
