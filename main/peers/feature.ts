import type { peersCalls } from '../../shared/contract/peers';
import type { transfersCalls } from '../../shared/contract/transfers';
import type { Context, Feature } from '../context';

export type Peers = Feature<typeof peersCalls & typeof transfersCalls>;

export function createPeers(_context: Context, _uses: object): Peers {
  return { handlers: {} };
}
