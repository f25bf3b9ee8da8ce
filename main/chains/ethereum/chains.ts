import type { Asset, NetworkView, OwnChain } from '../../../shared/contract/networks';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { COIN } from '../../ledgers/ledger';

export interface Chain {
  id: string;
  name: Text;
  kind: NetworkView['kind'];
  chainId: number;
  wireName?: string;
  coin: Asset;
  /** Blocks, its own included, before a transaction counts as settled. */
  depth: number;
  /** How many of the newest blocks may be read one by one where the node has no balances to narrow them down. */
  scanBlocks: number;
  tokens: Asset[];
  defaultEndpoints: string[];
}

const brdAt = (id: string): Asset => ({
  id,
  symbol: 'BRD',
  name: 'Bread token',
  decimals: 18,
});

const ETHER: Asset = { id: COIN, symbol: 'ETH', name: 'Ether', decimals: 18 };
export const PRACTICE_TOKEN = '0x0000000000000000000000000000000000001337';

export const chains: Chain[] = [
  {
    id: 'practice-eth',
    name: msg('ethereum.practiceName'),
    kind: 'practice',
    chainId: 31337,
    coin: ETHER,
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
    coin: ETHER,
    wireName: 'mainnet',
    depth: 12,
    scanBlocks: 0,
    tokens: [brdAt('0x558EC3152e2eb2174905cd19AeA4e34A23DE9aD6')],
    defaultEndpoints: ['https://ethereum-rpc.publicnode.com'],
  },
  {
    id: 'sepolia',
    name: 'Sepolia',
    kind: 'test',
    chainId: 11155111,
    coin: ETHER,
    depth: 3,
    scanBlocks: 0,
    tokens: [],
    defaultEndpoints: ['https://ethereum-sepolia-rpc.publicnode.com'],
  },
];

/** A second name for a public chain could pass real money off as test money. Every plain anvil has the practice id. */
export function ownChain({ symbol, ...own }: OwnChain): Chain {
  const listed = chains.find(({ chainId, kind }) => chainId === own.chainId && kind !== 'practice');
  if (listed)
    throw new AppError(
      'network-exists',
      msg('ethereum.error.chainListed', { chainId: own.chainId, network: listed.name }),
    );
  const coin = { ...ETHER, symbol, name: symbol };
  return { ...own, id: `evm-${own.chainId}`, coin, scanBlocks: 64, tokens: [], defaultEndpoints: [] };
}
