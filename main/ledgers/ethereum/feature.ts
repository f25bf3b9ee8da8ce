import type { Context, Feature } from '../../context';

export type Ethereum = Feature;

export function createEthereum(_context: Context, _uses: object): Ethereum {
  return { handlers: {} };
}
