import { join } from 'node:path';
import type { Context } from '../../context';
import type { LibraryService } from '../../library/library';
import { loadCertificate, type Certificate } from '../certificate';
import type { Channels } from '../channels';
import type { Devices } from '../devices/devices';
import type { NetworkInterface } from '../interfaces';
import type { SharingSettings } from '../settings';
import type { SharingProtocol } from '../sharing-protocol';
import type { Receiver } from '../transfers/incoming/receiver';
import type { Sender } from '../transfers/outgoing/sender';
import type { TransferList } from '../transfers/transfer-list';
import { createThreads } from './download/thread';
import { createFetching } from './offers/receiving';
import type { Network } from './network';
import { createOffering } from './offers/sending';
import { USUAL_PORT } from './ports';
import { createPulling, type Pulling } from './offers/shared-projects';
import { createResumption, type Resumption } from './offers/resumption';
import { createShortCodes } from './channels/short-code';
import { createSwitchboard } from './channels/router';

interface Parts {
  settings: SharingSettings;
  devices: Devices;
  transfers: TransferList;
  sender: Sender;
  receiver: Receiver;
  library: Pick<LibraryService, 'listShared'>;
  interfaces: () => NetworkInterface[];
}

/** Our own protocol, and what it can do that the others cannot. */
export interface SatchelProtocol extends SharingProtocol {
  channels: Channels;
  resumption: Resumption;
  pulling: Pulling;
  ownId: () => Promise<string>;
  /** Nothing while it is not running. */
  network(): Network | undefined;
}

export function createSatchelProtocol(context: Context, parts: Parts): SatchelProtocol {
  const { devices, transfers, receiver } = parts;
  let identity: Promise<Certificate> | undefined;
  let network: Network | undefined;
  const loadIdentity = (): Promise<Certificate> =>
    (identity ??= loadCertificate(join(context.profileDir, 'identity.pem'), {
      keyType: 'p256',
      commonName: 'Satchel',
    }));
  const ownId = async (): Promise<string> => (await loadIdentity()).fingerprint;

  const switchboard = createSwitchboard(devices, context);
  const threads = createThreads();
  const offering = createOffering(switchboard, threads, loadIdentity);
  const fetching = createFetching(switchboard, receiver, threads, loadIdentity);
  const resumption = createResumption(context, {
    ...parts,
    switchboard,
    sessionOf: (deviceId, offerId) =>
      offering.sessionOf(deviceId, offerId) ?? fetching.sessionOf(deviceId, offerId),
  });
  switchboard.onLeave((deviceId) => network?.left(deviceId));

  return {
    kind: 'satchel',
    ownId,
    resumption,
    pulling: createPulling({ ...parts, switchboard }),
    network: () => network,
    enabled: () => true,
    async start() {
      const { openNetwork } = await import('./network');
      const hasUnfinished = (deviceId: string): boolean =>
        transfers.history.interruptedWith(deviceId).length > 0;
      network = await openNetwork(context, {
        ...parts,
        switchboard,
        hasUnfinished,
        identity: await loadIdentity(),
      });
    },
    async stop() {
      const open = network;
      network = undefined;
      await open?.close();
    },
    surroundingsChanged: () => network?.refresh(),
    warmUp: threads.warmUp,
    send: (outgoing) => offering.send(outgoing),
    probe: async (host, port) => network?.dial(host, port ?? USUAL_PORT),
    channels: {
      ...createShortCodes(switchboard, ownId),
      request: async (deviceId, type, message) => switchboard.channelTo(deviceId).request(type, message),
      handle: (type, schema, handler) =>
        switchboard.handle(type, schema, ({ deviceId }, message) => handler(deviceId, message)),
      self: async () => ({ id: await ownId(), name: parts.settings.name() }),
      isNear: (deviceId) => switchboard.isNear(deviceId),
      announce: (ability) => switchboard.announce(ability),
      nearWith: (ability) => switchboard.nearWith(ability),
      onReach: (listener) => switchboard.onReach(listener),
      device: (deviceId) => devices.view(deviceId),
      markVerified: (deviceId) => devices.remember(deviceId, { verified: true }),
    },
  };
}
