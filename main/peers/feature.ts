import type { peersCalls } from '../../shared/contract/peers';
import type { transfersCalls } from '../../shared/contract/transfers';
import type { Context, Feature } from '../context';
import type { LibraryService } from '../library/library';
import type { Channels } from './channels';
import { createDevices } from './devices/devices';
import { createDeviceHandlers } from './devices/handlers';
import { createVerifier } from './devices/verification';
import { createProtocols } from './protocols';
import { createSatchelProtocol } from './satchel/protocol';
import { openSharingSettings } from './settings';
import type { ProtocolHost, SharingProtocol } from './sharing-protocol';
import { createTransferHandlers } from './transfers/handlers';
import { createConsent } from './transfers/incoming/consent';
import { createReceiver } from './transfers/incoming/receiver';
import { receiveStreams } from './transfers/incoming/stream-download';
import { createSender } from './transfers/outgoing/sender';
import { createTransferList } from './transfers/transfer-list';

export interface Peers extends Feature<typeof peersCalls & typeof transfersCalls> {
  channels: Channels;
  addProtocol(protocol: SharingProtocol): ProtocolHost;
}

interface Uses {
  library: Pick<
    LibraryService,
    | 'describe'
    | 'listShared'
    | 'exportProject'
    | 'importReceived'
    | 'recordFiles'
    | 'receiptsOf'
    | 'stampedPaths'
  >;
}

export function createPeers(context: Context, { library }: Uses): Peers {
  const settings = openSharingSettings(context);
  const devices = createDevices(context);
  const protocols = createProtocols(context, settings, devices);
  const transfers = createTransferList(context);
  const consent = createConsent(context);
  const interfaces: ProtocolHost['interfaces'] = () => protocols.interfaces();
  const sender = createSender({ transfers, devices, protocols, library });
  const receiver = createReceiver(context, { transfers, devices, consent, settings, library });
  const satchel = createSatchelProtocol(context, {
    settings,
    devices,
    transfers,
    sender,
    receiver,
    library,
    interfaces,
  });
  const { channels, resumption, sharedProjects } = satchel;
  const verifier = createVerifier(context, channels);
  protocols.add(satchel);

  function addProtocol(protocol: SharingProtocol): ProtocolHost {
    protocols.add(protocol);
    return {
      name: () => settings.name(),
      satchelId: satchel.ownId,
      interfaces,
      usesAllInterfaces: context.interfaces.length === 0,
      found: (device) =>
        protocols.running(protocol.kind) && devices.found({ ...device, kind: protocol.kind }),
      lost: (deviceId) => devices.lost(deviceId),
      isBlocked: (deviceId) => devices.known(deviceId)?.blocked === true,
      offer: (offer) => receiveStreams(receiver, offer),
      refresh: () => protocols.refresh(),
    };
  }

  return {
    channels,
    addProtocol,
    handlers: {
      ...createDeviceHandlers({ devices, settings, protocols, satchel, transfers, verifier }),
      ...createTransferHandlers({
        transfers,
        consent,
        settings,
        sender,
        satchel,
        resumption,
        sharedProjects,
      }),
    },
    start() {
      transfers.recover();
      return protocols.start();
    },
    async close() {
      // First, so that the other side still hears of receipts and stops.
      await transfers.close();
      await protocols.close();
      verifier.close();
    },
  };
}
