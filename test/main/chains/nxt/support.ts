import { nxtNetworks } from '../../../../main/chains/nxt/networks';
import { readVectors } from '../../../support/files';

export const vectors = readVectors('nxt/vectors.json');

export const networkNamed = (id: string) => nxtNetworks.find((network) => network.id === id)!;

export const recorded = (name: string) => readVectors(`nxt/recorded/${name}.json`).exchanges;

/** Every exchange with the Nxt node, in the order in which it happened. */
export const nxtExchanges = [
  'node',
  'accounts',
  'transactions',
  'messages',
  'tagged-data',
  'blocks',
  'pruned',
]
  .flatMap(recorded)
  .sort((a, b) => a.seq - b.seq);

export const exchange = (seq: number) => structuredClone(nxtExchanges.find((entry) => entry.seq === seq));
