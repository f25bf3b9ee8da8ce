import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const newSecret = (): string => randomBytes(32).toString('hex');

function matches(given: string | string[] | undefined, secret: string): boolean {
  const bytes = Buffer.from(String(given));
  return bytes.length === secret.length && timingSafeEqual(bytes, Buffer.from(secret));
}

/** Who may use the browser host. */
export interface Admission {
  /** An address that lets one browser in, once. */
  invite(): string;
  /** Spends the request's token; gives the headers that let its browser in. */
  redeem(token: string): Record<string, string> | undefined;
  /** Refuses DNS rebinding, and requests made by other sites. */
  isAddressedToUs(request: IncomingMessage): boolean;
  mayRead(request: IncomingMessage): boolean;
  mayCall(request: IncomingMessage, key: string | string[] | undefined): boolean;
}

export function createAdmission(port: number): Admission {
  const host = `127.0.0.1:${port}`;
  const origin = `http://${host}`;
  const tokens = new Set<string>();
  // Browsers send a cookie to every port of a host, so it only opens the page's own files.
  // Calls need the key, which the page keeps in storage that is this port's alone.
  const cookie = `satchel-${port}=${newSecret()}`;
  const callKey = newSecret();

  return {
    invite() {
      const token = newSecret();
      tokens.add(token);
      return `${origin}/?token=${token}`;
    },
    redeem: (token) =>
      tokens.delete(token)
        ? { 'set-cookie': `${cookie}; HttpOnly; SameSite=Strict; Path=/`, location: `/#${callKey}` }
        : undefined,
    isAddressedToUs: ({ headers }) => headers.host === host && (headers.origin ?? origin) === origin,
    mayRead: ({ headers }) => (headers.cookie ?? '').split('; ').some((given) => matches(given, cookie)),
    mayCall: ({ headers }, key) =>
      headers.host === host && headers.origin === origin && matches(key, callKey),
  };
}
