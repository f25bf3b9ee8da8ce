import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { parseUrl } from '../../support/network/parse-url';
import type { Route } from '../carrier';

export const DEFAULT_SERVICE = 'PWB';
const MAX_URL_CHARACTERS = 2048;
const MAX_ID_BYTES = 128;
const MAX_ROUTES = 8;

export interface PairingUrl {
  publicKey: string;
  id: string;
  service: string;
  /** Where the service would like the user to go afterwards. Only an https address is kept. */
  returnTo?: string;
  /** Set where a Satchel made it. */
  satchel?: { name: string; deviceId: string; routes: Route[] };
}

function readRoutes(query: URLSearchParams): Route[] {
  return query
    .getAll('via')
    .slice(0, MAX_ROUTES)
    .flatMap((via) => {
      const [, carrier, address] = /^([\w-]{1,32}):(.{1,512})$/.exec(via) ?? [];
      return carrier && address ? [{ carrier, address }] : [];
    });
}

export function isPairingUrl(text: string): boolean {
  const url = parseUrl(text.trim());
  if (!url || !['https:', 'satchel:'].includes(url.protocol)) return false;
  return /link-wallet|wallet-pair/.test(url.protocol === 'https:' ? url.pathname : url.host + url.pathname);
}

export function readPairingUrl(text: string): PairingUrl {
  const refuse = (why: Text): AppError => new AppError('bad-pairing-url', why);
  if (text.length > MAX_URL_CHARACTERS || !isPairingUrl(text))
    throw refuse(msg('links.error.notAnInvitation'));
  const query = new URL(text.trim()).searchParams;
  const publicKey = query.get('publicKey')?.toLowerCase() ?? '';
  const id = query.get('id') ?? '';
  const service = query.get('service') ?? DEFAULT_SERVICE;
  if (!/^0[23][0-9a-f]{64}$/.test(publicKey)) throw refuse(msg('links.error.badInvitationKey'));
  if (!id || Buffer.byteLength(id) > MAX_ID_BYTES) throw refuse(msg('links.error.badInvitationId'));
  if (!/^[\x20-\x7e]{1,64}$/.test(service)) throw refuse(msg('links.error.badInvitationService'));
  const returnTo = parseUrl(query.get('return-to') ?? '');
  const deviceId = query.get('device');
  if (deviceId !== null && !/^[0-9a-f]{64}$/.test(deviceId))
    throw refuse(msg('links.error.badInvitationDevice'));
  return {
    publicKey,
    id,
    service,
    returnTo: returnTo?.protocol === 'https:' ? returnTo.href : undefined,
    satchel: deviceId ? { deviceId, name: query.get('name') ?? '', routes: readRoutes(query) } : undefined,
  };
}

export function writePairingUrl({ publicKey, id, service, satchel }: PairingUrl): string {
  const query = new URLSearchParams({ publicKey, id, service });
  if (satchel) {
    query.set('device', satchel.deviceId);
    query.set('name', satchel.name);
    for (const { carrier, address } of satchel.routes) query.append('via', `${carrier}:${address}`);
  }
  return `satchel://link-wallet?${query.toString()}`;
}
