import { z } from 'zod';
import { call, Id, nothing, Words } from './define';

/** What a network can do. The window shows a panel or a button for each, and knows no network by name. */
export const Capability = z.enum([
  'wallet',
  'faucet',
  'tokens',
  'calls',
  'fee-choice',
  'replace',
  'import-secret',
  'reveal-secret',
  'explorer',
  'stamps',
  'messages',
  'catalogue',
  'posts',
]);
export type Capability = z.infer<typeof Capability>;

export const Asset = z.object({
  /** `coin` for the network's own; a token's address or id otherwise. */
  id: Id,
  symbol: z.string(),
  name: z.string(),
  decimals: z.number().int(),
});
export type Asset = z.infer<typeof Asset>;

export const NetworkView = z.object({
  id: Id,
  name: Words,
  /** Only `main` holds real money. */
  kind: z.enum(['main', 'test', 'practice']),
  on: z.boolean(),
  capabilities: z.array(Capability),
  coin: Asset,
  endpoints: z.array(z.string()),
  defaultEndpoints: z.array(z.string()),
  endpointExample: Words,
  /** Contacted too while the network is on, to reach people who use another server. */
  otherServers: z.array(z.string()),
  /** What this network's history cannot show. */
  historyLimits: Words.optional(),
  /** What the secret of another wallet is called here, where one can be imported. */
  secretName: Words.optional(),
  /** The title of showing that secret. */
  revealLabel: Words.optional(),
  /** The scheme of the payment links that it writes, without the colon. */
  linkScheme: z.string().optional(),
});
export type NetworkView = z.infer<typeof NetworkView>;
export type NetworkData = z.input<typeof NetworkView>;

/** A chain of the user's own that speaks Ethereum's JSON-RPC, such as a private one. */
export const OwnChain = z.object({
  name: z.string().trim().min(1).max(40),
  chainId: z.number().int().positive(),
  symbol: z
    .string()
    .regex(/^[A-Za-z0-9]{1,12}$/)
    .default('ETH'),
  /** Blocks, its own included, before a transaction counts as settled. */
  depth: z.number().int().min(1).max(100).default(12),
  kind: z.enum(['main', 'test']).default('main'),
});
export type OwnChain = z.infer<typeof OwnChain>;

const Endpoint = z.string().max(2048);
const Which = z.object({ networkId: Id });

export const networksCalls = {
  'networks.list': call(nothing, z.array(NetworkView)),
  'networks.turn': call(Which.extend({ on: z.boolean() }), nothing),
  /** An empty list goes back to the defaults. */
  'networks.setEndpoints': call(Which.extend({ endpoints: z.array(Endpoint).max(8) }), nothing),
  /** Adds the network and turns it on, if the node is on that chain. Adding a chain id again changes that network. */
  'networks.add': call(OwnChain.extend({ endpoint: Endpoint }), NetworkView),
  /** Asks the server of a network that is on whether it answers and is on that network. */
  'networks.check': call(Which, z.object({ height: z.number() })),
};

export const networksEvents = { 'networks.changed': nothing };
