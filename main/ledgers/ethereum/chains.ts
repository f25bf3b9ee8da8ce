import type { Asset, NetworkView } from '../../../shared/contract/networks';
import { COIN } from '../ledger';

export interface Chain {
  id: string;
  name: string;
  kind: NetworkView['kind'];
  chainId: number;
  wireName?: string;
  /** Blocks, its own included, before a transaction counts as settled. */
  depth: number;
  /** How many blocks one history update reads in full, looking for coin transfers. */
  scanBlocks: number;
  tokens: Asset[];
  defaultEndpoints: string[];
}

const brdAt = (id: string): Asset => ({ id, symbol: 'BRD', name: 'Bread token', decimals: 18 });

export const ETHER: Asset = { id: COIN, symbol: 'ETH', name: 'Ether', decimals: 18 };
export const PRACTICE_TOKEN = '0x0000000000000000000000000000000000001337';

export const chains: Chain[] = [
  {
    id: 'practice-eth',
    name: 'Practice Ethereum',
    kind: 'practice',
    chainId: 31337,
    depth: 1,
    scanBlocks: 2000,
    tokens: [{ ...brdAt(PRACTICE_TOKEN), name: 'Practice BRD' }],
    defaultEndpoints: [],
  },
  {
    id: 'ethereum',
    name: 'Ethereum',
    kind: 'main',
    chainId: 1,
    wireName: 'mainnet',
    depth: 12,
    scanBlocks: 64,
    tokens: [brdAt('0x558EC3152e2eb2174905cd19AeA4e34A23DE9aD6')],
    defaultEndpoints: ['https://ethereum-rpc.publicnode.com'],
  },
  {
    id: 'sepolia',
    name: 'Sepolia',
    kind: 'test',
    chainId: 11155111,
    depth: 3,
    scanBlocks: 64,
    tokens: [],
    defaultEndpoints: ['https://ethereum-sepolia-rpc.publicnode.com'],
  },
];
