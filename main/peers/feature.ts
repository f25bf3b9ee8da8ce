import type { Context, Feature } from '../context';
import type { peersCalls } from '../../shared/contract/peers';
import type { transfersCalls } from '../../shared/contract/transfers';
import { AppError } from '../../shared/errors';
import type { Channels } from './channels';
import type { ProtocolHost, SharingProtocol } from './sharing-protocol';

export interface Peers extends Feature<typeof peersCalls & typeof transfersCalls> {
  channels: Channels;
  addProtocol(protocol: SharingProtocol): ProtocolHost;
}

function unavailable(): never {
  throw new AppError('unavailable', 'Sharing is not available in this build.');
}

export function createPeers(_context: Context, _uses: object): Peers {
  const ignore = (): void => undefined;
  return {
    handlers: {} as Peers['handlers'],
    channels: {
      request: unavailable,
      handle: ignore,
      isNear: () => false,
      onReach: ignore,
      device: () => undefined,
      compareCode: unavailable,
      onCompareCode: ignore,
      markVerified: unavailable,
    },
    addProtocol: () => ({}) as ProtocolHost,
  };
}
