import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import { listenOnTcp, type TcpListener } from '../../support/network/tcp-listener';
import { loadCertificate } from '../certificate';
import { listeningAddresses, type RunningService } from '../other-app';
import type { ProtocolHost } from '../sharing-protocol';
import { stop } from '../transfers/stops';
import { createDeviceList } from './devices/device-list';
import { startDiscovery } from './devices/discovery';
import type { LocalPeer } from './devices/local-peer';
import { createReceiver } from './receiving/receiver';
import { createRouter } from './serving/routes';
import { createSender } from './sending/sender';
import { createHttpServer } from './serving/server';

const CONNECTION_LIMITS = { total: 256, perAddress: 32 };
/** The kind that LocalSend makes for itself, and so the kind that every version is sure to take. */
const CERTIFICATE = { keyType: 'rsa2048', commonName: 'LocalSend User' } as const;

interface ServiceOptions {
  isSatchelNear: (deviceId: string) => boolean;
  port: number;
  pin: () => string | null;
}

export async function startService(
  host: ProtocolHost,
  { profileDir, alerts, log, scheduler }: Pick<Context, 'profileDir' | 'alerts' | 'log' | 'scheduler'>,
  options: ServiceOptions,
): Promise<RunningService> {
  // Kept for good, because phones key their favourites on it.
  const certificate = await loadCertificate(join(profileDir, 'localsend.pem'), CERTIFICATE);
  // No authority vouches for anyone here, and an empty list saves loading the system's.
  const credentials = { key: certificate.key, cert: certificate.cert, ca: [] };
  const identity = { fingerprint: certificate.fingerprint.toUpperCase(), satchelId: await host.satchelId() };
  const local: LocalPeer = {
    host,
    secureContext: createSecureContext(credentials),
    usualPort: options.port,
    self: () => ({ alias: host.name(), port: listener.port, ...identity }),
  };
  const devices = createDeviceList(local, options.isSatchelNear);
  const receiver = createReceiver(local, devices);
  const sender = createSender(local);
  const router = createRouter(local, { devices, receiver, sender, pin: options.pin });
  const onConnection = createHttpServer(credentials, router, log);

  const listen = (port: number): Promise<TcpListener> =>
    listenOnTcp({ addresses: listeningAddresses(host), port, limits: CONNECTION_LIMITS, onConnection });
  // Announcements carry the port, so another port fails only a device that searches address by address.
  const listener = await listen(options.port).catch(() => listen(0));
  const discovery = await startDiscovery(scheduler, local, devices, receiver.hasOfferFrom);
  discovery.renew();

  const [first = null, second] = [
    listener.port !== options.port &&
      msg('otherApps.localsend.listeningElsewhere', { port: options.port, instead: listener.port }),
    !discovery.isHearing && msg('otherApps.localsend.discoveryPortTaken', { port: options.port }),
  ].filter((each) => each !== false);
  const problem = first && second ? msg('otherApps.localsend.twoProblems', { first, second }) : first;
  if (problem) alerts.notice(msg('otherApps.localsend.portTaken'), problem);

  return {
    problem,
    probe: (address, port) => discovery.probe(address, port),
    async reconfigure() {
      await listener.moveTo(listeningAddresses(host));
      discovery.renew();
    },
    async send(outgoing) {
      const device = devices.find(outgoing.deviceId);
      if (!device) throw stop('device-away');
      await sender.send(device.endpoint, outgoing);
    },
    async stop() {
      discovery.stop();
      await Promise.all([receiver.stop(), sender.stop()]);
      listener.close();
    },
  };
}
