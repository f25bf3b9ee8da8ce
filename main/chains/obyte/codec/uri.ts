import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';
import { isAddress } from './address';
import { isPubkey } from './keys';
import type { AssetOutput } from './payments';
import { parsePosts, type Post } from './posts';
import { BYTES, Hash } from './unit';

const SCHEME = /^(?:obyte|byteball)(-tn)?:(.*)$/is;
const PAIRING_CODE = /^([\w/+]{44})@([\w.:/-]{1,200})(?:#|%23)(.{1,200})$/;
const MAX_ASSETS = 16;

export interface PairingCode {
  pubkey: string;
  /** Without its scheme, as in `obyte.org/bb`. */
  hub: string;
  secret: string;
}

export interface Payer {
  /** The one address that is to pay. */
  from?: string;
  /** Without `from`: any address will do, if it pays alone and its owner goes on using it. */
  singleAddress?: boolean;
}

export type UriContent =
  | { kind: 'pairing'; code: PairingCode }
  /** `transfers` is empty where the link leaves the amount to the payer. */
  | ({ kind: 'payment'; address: string; asset: string; transfers: AssetOutput[]; posts: Post[] } & Payer)
  | { kind: 'post'; posts: Post[] };

export function badLink(reason: Message): AppError {
  return new AppError('bad-link', msg('obyte.error.badLink', { reason }));
}

export function parsePairingCode(text: string): PairingCode | undefined {
  const [, pubkey, hub, secret] = PAIRING_CODE.exec(text) ?? [];
  return pubkey && hub && secret && isPubkey(pubkey) ? { pubkey, hub, secret } : undefined;
}

export function formatPairingCode({ pubkey, hub, secret }: PairingCode): string {
  return `${pubkey}@${hub}#${secret}`;
}

export function decodeBase64Json(text: string): unknown {
  try {
    return JSON.parse(Buffer.from(text, 'base64').toString());
  } catch {
    throw badLink(msg('obyte.linkFault.damagedData'));
  }
}

function parseQuery(query: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const pair of query.split('&').filter(Boolean)) {
    const parts = pair.split('=');
    // The official wallet drops such a pair, and so turns a request for an asset into one for bytes.
    if (parts.length !== 2) throw badLink(msg('obyte.linkFault.badEncoding'));
    let name, value;
    try {
      [name = '', value = ''] = parts.map(decodeURIComponent);
    } catch {
      throw badLink(msg('obyte.linkFault.badEncoding'));
    }
    if (values.has(name)) throw badLink(msg('obyte.linkFault.valueTwice'));
    values.set(name, value);
  }
  return values;
}

function parseAsset(asset = BYTES): string {
  if (asset !== BYTES && !Hash.safeParse(asset).success) throw badLink(msg('obyte.linkFault.badAsset'));
  return asset;
}

function parsePayment(address: string, query: Map<string, string>): UriContent {
  // Bots name the payer this way too, and know who paid only by that address.
  const single = query.get('single_address')?.replace(/^single/, '') ?? '';
  const from = isAddress(single) ? single : query.get('from_address');
  if (![address, from ?? address].every(isAddress)) throw badLink(msg('obyte.linkFault.badAddress'));
  const transfers: AssetOutput[] = [];
  for (const [name, amount] of query) {
    const suffix = /^amount(\d*)$/.exec(name)?.[1];
    if (suffix === undefined) continue;
    if (!/^[1-9]\d{0,15}$/.test(amount)) throw badLink(msg('obyte.linkFault.badAmount'));
    transfers.push({ address, asset: parseAsset(query.get(`asset${suffix}`)), amount: BigInt(amount) });
  }
  if (transfers.length > MAX_ASSETS || new Set(transfers.map(({ asset }) => asset)).size < transfers.length)
    throw badLink(msg('obyte.linkFault.badAssets'));
  const data = query.get('base64data');
  const posts = data === undefined ? [] : parsePosts([{ app: 'data', payload: decodeBase64Json(data) }]);
  const payer = { from, singleAddress: Boolean(query.get('single_address')) };
  return { kind: 'payment', address, asset: parseAsset(query.get('asset')), transfers, posts, ...payer };
}

function parsePost(query: Map<string, string>): UriContent {
  const { app, ...fields } = Object.fromEntries(query);
  const { address, ...profile } = fields;
  const { question, ...choices } = fields;
  const payloads = new Map<string | undefined, unknown>([
    ['data', fields],
    ['data_feed', fields],
    ['profile', fields],
    ['vote', fields],
    ['text', fields.content],
    ['attestation', { address, profile }],
    ['poll', { question, choices: Object.values(choices) }],
  ]);
  if (!payloads.has(app)) throw badLink(msg('obyte.linkFault.unknownDataKind'));
  return { kind: 'post', posts: parsePosts([{ app, payload: payloads.get(app) }]) };
}

/** Nothing for a link of another scheme; an error for a faulty one of ours. */
export function parseUri(uri: string): (UriContent & { testnet: boolean }) | undefined {
  const [, testnetMark, rest] = SCHEME.exec(uri.trim()) ?? [];
  if (rest === undefined) return undefined;
  const testnet = testnetMark !== undefined;
  const code = parsePairingCode(rest);
  if (code) return { kind: 'pairing', code, testnet };
  const [target = '', ...queries] = rest.split('?');
  if (target === 'textcoin' || target === 'auth') throw badLink(msg('obyte.linkFault.unknownLinkKind'));
  const query = parseQuery(queries.join('?'));
  return { ...(target === 'data' ? parsePost(query) : parsePayment(target, query)), testnet };
}
