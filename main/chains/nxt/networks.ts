import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { parseUrl } from '../../support/network/parse-url';

const DAY = 86_400;

/** The most characters in each label of a published file, on every network of the family. */
export const LABEL_LIMITS = {
  name: 100,
  description: 1000,
  tags: 100,
  type: 100,
  channel: 100,
  filename: 100,
};

/** `base` is the fee of any transaction; the others are added for each step of what it carries. */
interface SizeFees {
  base: bigint;
  message: bigint;
  encrypted: bigint;
  prunable: bigint;
}

/** All that differs between the networks of the family. Sizes are bytes, lifetimes seconds. */
export interface NxtNetwork {
  id: string;
  name: Text;
  symbol: string;
  kind: 'main' | 'test' | 'practice';
  prefix: string;
  alphabet: string;
  decimals: number;
  epochMs: number;
  genesisAccount: bigint;
  path: string;
  port: number;
  fees: SizeFees | 'by-amount';
  limits: {
    message: number;
    encrypted: number;
    prunable: number;
    /** Zero where the network has no tagged data. */
    taggedData: number;
    transaction: number;
  };
  /** Every node keeps prunable content this long. */
  minLifetime: number;
  /** Blocks, its own included, after which a transaction counts as settled. */
  settledDepth: number;
  /** The node mixes up requests that overlap, and accepts transfers that it never confirms. */
  fragile: boolean;
}

const nxt: NxtNetwork = {
  id: 'nxt',
  name: 'Nxt',
  symbol: 'NXT',
  kind: 'main',
  prefix: 'NXT',
  alphabet: '23456789ABCDEFGHJKLMNPQRSTUVWXYZ',
  decimals: 8,
  epochMs: 1_385_294_400_000,
  genesisAccount: 1739068987193023818n,
  path: '/nxt',
  port: 7876,
  fees: { base: 100_000_000n, message: 100_000_000n, encrypted: 100_000_000n, prunable: 10_000_000n },
  limits: { message: 160, encrypted: 176, prunable: 43_008, taggedData: 43_008, transaction: 44_880 },
  minLifetime: 14 * DAY,
  settledDepth: 10,
  fragile: false,
};

export const practiceNxt: NxtNetwork = {
  ...nxt,
  id: 'practice-nxt',
  name: msg('nxt.network.practice'),
  kind: 'practice',
  // A prefix of its own, so that nobody sends real coins to a practice address.
  prefix: 'PLAY',
  epochMs: Date.UTC(2024, 0, 1),
  genesisAccount: 17134945201161183494n,
  settledDepth: 1,
};

export const nxtNetworks: NxtNetwork[] = [
  practiceNxt,
  nxt,
  { ...nxt, id: 'nxt-testnet', name: msg('nxt.network.testnet'), kind: 'test', port: 6876, minLifetime: DAY },
  {
    ...nxt,
    id: 'prizm',
    name: 'PRIZM',
    symbol: 'PZM',
    prefix: 'PRIZM',
    alphabet: 'PRZM23456789ABCDEFGHJKLNQSTUVWXY',
    decimals: 2,
    epochMs: 1_532_715_480_000,
    genesisAccount: 8562459348922351959n,
    path: '/prizm',
    port: 9976,
    fees: 'by-amount',
    limits: { message: 160, encrypted: 176, prunable: 512, taggedData: 0, transaction: 1536 },
    minLifetime: 504_000,
    fragile: true,
  },
  {
    ...nxt,
    id: 'jupiter',
    name: 'Jupiter',
    symbol: 'JUP',
    prefix: 'JUP',
    epochMs: 1_508_627_969_000,
    genesisAccount: 134262885181597240n,
    fees: { base: 5000n, message: 1000n, encrypted: 5000n, prunable: 1000n },
    limits: {
      message: 43_008,
      encrypted: 43_008,
      prunable: 43_008,
      taggedData: 87_040,
      transaction: 5_242_880,
    },
  },
  {
    ...nxt,
    id: 'gmd',
    name: 'GMD',
    symbol: 'GMD',
    prefix: 'GMD',
    epochMs: 1_616_502_000_000,
    genesisAccount: 8433712047847660992n,
    port: 6876,
    fees: { base: 100_000_000n, message: 10_000n, encrypted: 100_000_000n, prunable: 10_000_000n },
  },
];

export function toChainTime(unixMs: number, { epochMs }: NxtNetwork): number {
  return Math.floor((unixMs - epochMs + 500) / 1000);
}

export function toUnixMs(chainTime: number, { epochMs }: NxtNetwork): number {
  return epochMs + chainTime * 1000;
}

export function nxtNetwork(networkId: string): NxtNetwork {
  const network = nxtNetworks.find(({ id }) => id === networkId);
  if (network) return network;
  throw new AppError(
    'unknown-network',
    msg('nxt.error.unknownNetwork', { networkId: networkId.slice(0, 40) }),
  );
}

/** A node's address as a person gave it; the API's path is added where there is none. */
export function parseEndpoint(text: string, network: NxtNetwork): string {
  const url = /^https?:\/\/\S+$/i.test(text) ? parseUrl(text) : undefined;
  if (!url) throw new AppError('bad-endpoint', msg('nxt.error.badNodeAddress'));
  if (url.pathname === '/') url.pathname = network.path;
  return url.href;
}
