import type { Diagnosis } from '../../../shared/contract/peers';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import type { TcpListener } from '../../support/network/tcp-listener';
import type { Certificate } from '../certificate';
import type { Devices } from '../devices/devices';
import { isOnLink, type NetworkInterface } from '../interfaces';
import type { SharingSettings } from '../settings';
import { createConnector, type Connector } from './channels/connector';
import type { ChannelRouter } from './channels/router';
import type { Announcement } from './discovery/announcements';
import { createDialler } from './discovery/dialler';
import { startMdns, type MdnsService } from './discovery/mdns';
import { DOWNLOAD_PORTS, isPortTaken, listenOnFirstFree, USUAL_PORT } from './ports';

const CONNECTION_LIMITS = { total: 512, perAddress: 128 };
const PRIVATE_ADDRESS = /^(10|192\.168|172\.(1[6-9]|2\d|3[01])|169\.254)\./;

interface Uses {
  identity: Certificate;
  settings: Pick<SharingSettings, 'name' | 'visibility'>;
  devices: Pick<Devices, 'known' | 'allKnown'>;
  router: ChannelRouter;
  interfaces: () => NetworkInterface[];
  hasUnfinished: (deviceId: string) => boolean;
}

/** Everything that is open while this Satchel can be reached. */
export interface Network {
  port: number;
  dial(host: string, port: number): Promise<string>;
  left(deviceId: string): void;
  /** Follows a change of interfaces, name, visibility or blocking. */
  refresh(): Promise<void>;
  diagnose(): Diagnosis;
  close(): Promise<void>;
}

async function listen(
  port: number | undefined,
  addresses: string[],
  connector: Connector,
): Promise<TcpListener> {
  const ports = port === undefined ? [USUAL_PORT, 0] : [port];
  try {
    return await listenOnFirstFree(ports, {
      addresses,
      limits: CONNECTION_LIMITS,
      onConnection: (socket) => connector.accept(socket),
    });
  } catch (cause) {
    if (isPortTaken(cause))
      throw new AppError('port-taken', msg('sharing.error.portTaken', { port: ports[0] ?? 0 }), { cause });
    // IPv6 may be switched off.
    if (addresses[0] === '::') return listen(port, ['0.0.0.0'], connector);
    throw cause;
  }
}

export async function openNetwork(
  context: Pick<Context, 'interfaces' | 'port' | 'events' | 'log' | 'scheduler'>,
  { identity, settings, devices, router, interfaces, hasUnfinished }: Uses,
): Promise<Network> {
  const usesAll = context.interfaces.length === 0;
  const mdnsServices = new Map<string, { link: NetworkInterface; mdns: MdnsService }>();
  const greetings = new Map<string, Promise<void>>();
  const ownAddresses = (): string[] => interfaces().map(({ address }) => address);
  const hello = (): { name: string; port: number } => ({ name: settings.name(), port: listener.port });
  let greetedAs = settings.name();
  let lastAddresses = ownAddresses();

  function admits(deviceId: string): boolean {
    const known = devices.known(deviceId);
    if (deviceId === identity.fingerprint || known?.blocked) return false;
    return settings.visibility() === 'everyone' || known?.verified === true;
  }

  /** An announcement must not be able to send us to the internet, or past the interfaces that the user named. */
  const isLocal = (address: string): boolean =>
    interfaces().some((link) => isOnLink(address, link)) || (usesAll && PRIVATE_ADDRESS.test(address));

  const connector = createConnector({
    identity,
    admits,
    onConnection(connection) {
      const { deviceId } = connection;
      greetings.set(
        deviceId,
        router.adopt(connection, hello()).finally(() => greetings.delete(deviceId)),
      );
    },
  });
  const listener = await listen(context.port, usesAll ? ['::'] : ownAddresses(), connector);
  const dialler = createDialler({
    scheduler: context.scheduler,
    ownId: identity.fingerprint,
    dial: ({ deviceId, addresses, port }) => connector.dial({ hosts: addresses, port, deviceId }),
    admits,
    isNear: (deviceId) => router.isNear(deviceId),
    isSought: (deviceId) => devices.known(deviceId)?.added === true || hasUnfinished(deviceId),
    onChange: () => context.events.emit('peers.changed'),
  });

  function onAnnouncement(announcement: Announcement): void {
    const addresses = announcement.addresses.filter(isLocal);
    if (addresses.length > 0) dialler.heard({ ...announcement, addresses });
  }

  function seekKnown(which: (deviceId: string) => boolean): void {
    for (const { id, kind, name, host, port, added } of devices.allKnown()) {
      if (kind !== 'satchel' || !host || !port || !which(id)) continue;
      if (isLocal(host) || (usesAll && (added || hasUnfinished(id))))
        dialler.seek({ deviceId: id, name, addresses: [host], port });
    }
  }

  async function refreshMdns(): Promise<void> {
    const name = settings.visibility() === 'everyone' ? settings.name() : undefined;
    const own = { deviceId: identity.fingerprint, name, port: listener.port };
    const wanted = new Map(interfaces().map((link) => [JSON.stringify([link, own]), link]));
    for (const [key, { mdns }] of mdnsServices)
      if (!wanted.has(key) && mdnsServices.delete(key)) await mdns.close();
    for (const [key, link] of wanted)
      if (!mdnsServices.has(key))
        mdnsServices.set(key, { link, mdns: startMdns(context, link, own, onAnnouncement) });
  }

  async function refresh(): Promise<void> {
    const gone = lastAddresses.filter((address) => !ownAddresses().includes(address));
    lastAddresses = ownAddresses();
    void router.closeChannels(
      ({ deviceId, localAddress }) => !admits(deviceId) || gone.includes(localAddress),
    );
    if (greetedAs !== settings.name()) router.greetAll(hello());
    greetedAs = settings.name();
    if (!usesAll) await listener.moveTo(ownAddresses());
    await refreshMdns();
    seekKnown(() => true);
  }
  await refresh();

  return {
    get port() {
      return listener.port;
    },
    refresh,
    async dial(host, port) {
      const deviceId = await connector.dial({ hosts: [host], port });
      await greetings.get(deviceId);
      if (!router.isNear(deviceId))
        throw new AppError('unreachable', msg('sharing.error.unreachable', { address: `${host}:${port}` }));
      return deviceId;
    },
    left(deviceId) {
      seekKnown((id) => id === deviceId);
      dialler.left(deviceId);
    },
    diagnose: () => ({
      port: listener.port,
      downloadPorts: [Math.min(...DOWNLOAD_PORTS), Math.max(...DOWNLOAD_PORTS)],
      interfaces: [...mdnsServices.values()].map(({ link, mdns }) => ({
        ...link,
        announcing: mdns.isWorking(),
      })),
      heard: dialler.report(),
    }),
    async close() {
      dialler.close();
      connector.close();
      await listener.moveTo([]);
      await Promise.all([
        router.closeChannels(() => true),
        ...[...mdnsServices.values()].map(({ mdns }) => mdns.close()),
      ]);
      // Last: on Node 18, TLS never reports the end of a connection that is destroyed beneath it.
      listener.close();
    },
  };
}
