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
import { createChannelRouter } from './channels/router';
import { createShortCodes } from './channels/short-code';
import { createThreads } from './download/thread';
import type { Network } from './network';
import { createReceiving } from './offers/receiving';
import { createResumption, type Resumption } from './offers/resumption';
import { createSending } from './offers/sending';
import { createSharedProjects, type SharedProjects } from './offers/shared-projects';
import { USUAL_PORT } from './ports';

interface Uses {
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
  sharedProjects: SharedProjects;
  ownId: () => Promise<string>;
  /** Nothing while it is not running. */
  network(): Network | undefined;
}

export function createSatchelProtocol(
  context: Pick<Context, 'profileDir' | 'interfaces' | 'port' | 'events' | 'log' | 'clock' | 'scheduler'>,
  { settings, devices, transfers, sender, receiver, library, interfaces }: Uses,
): SatchelProtocol {
  let identity: Promise<Certificate> | undefined;
  let network: Network | undefined;
  const loadIdentity = (): Promise<Certificate> =>
    (identity ??= loadCertificate(join(context.profileDir, 'identity.pem'), {
      keyType: 'p256',
      commonName: 'Satchel',
    }));
  const ownId = async (): Promise<string> => (await loadIdentity()).fingerprint;

  const router = createChannelRouter(devices, context);
  const threads = createThreads();
  const sending = createSending(router, threads, loadIdentity);
  const receiving = createReceiving(router, receiver, threads, loadIdentity);
  const resumption = createResumption(context, {
    transfers,
    sender,
    receiver,
    router,
    sessionOf: (deviceId, offerId) =>
      sending.sessionOf(deviceId, offerId) ?? receiving.sessionOf(deviceId, offerId),
  });
  router.onLeave((deviceId) => network?.left(deviceId));

  return {
    kind: 'satchel',
    ownId,
    resumption,
    sharedProjects: createSharedProjects({ router, transfers, sender, receiver, library }),
    network: () => network,
    enabled: () => true,
    async start() {
      const { openNetwork } = await import('./network');
      const hasUnfinished = (deviceId: string): boolean =>
        transfers.store.interruptedWith(deviceId).length > 0;
      network = await openNetwork(context, {
        settings,
        devices,
        interfaces,
        router,
        hasUnfinished,
        identity: await loadIdentity(),
      });
    },
    async stop() {
      const open = network;
      network = undefined;
      await open?.close();
    },
    reconfigure: () => network?.refresh(),
    warmUp: threads.warmUp,
    send: (outgoing) => sending.send(outgoing),
    probe: async (host, port) => network?.dial(host, port ?? USUAL_PORT),
    channels: {
      ...createShortCodes(router, ownId),
      request: async (deviceId, type, message) => router.channelTo(deviceId).request(type, message),
      handle: (type, schema, handler) =>
        router.handle(type, schema, ({ deviceId }, message) => handler(deviceId, message)),
      self: async () => ({ id: await ownId(), name: settings.name() }),
      isNear: (deviceId) => router.isNear(deviceId),
      announce: (ability) => router.announce(ability),
      nearWith: (ability) => router.nearWith(ability),
      onReach: (listener) => router.onReach(listener),
      device: (deviceId) => devices.view(deviceId),
      markVerified: (deviceId) => devices.remember(deviceId, { verified: true }),
    },
  };
}
