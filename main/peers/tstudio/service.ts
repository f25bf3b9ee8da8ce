import { generateKeyPair } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import { promisify } from 'node:util';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import { hearDatagrams } from '../../support/network/datagrams';
import { createRateLimit } from '../../support/rate-limit';
import { listenOnTcp } from '../../support/network/tcp-listener';
import { isOnLink } from '../interfaces';
import { listeningAddresses, type RunningService } from '../other-app';
import type { ProtocolHost } from '../sharing-protocol';
import { BEACON_PORT, startBeacons } from './beacons';
import { runControlProtocol, type Handshake } from './connection';
import { decodeBeacon, toDecimalId } from './messages';
import { createPhoneList } from './phone-list';
import { createReceiving } from './receiving';
import { createSending } from './sending';

const CONNECTION_LIMITS = { total: 64, perAddress: 4 };
/** Keeps forged beacons from turning us into a port scanner. */
const DIAL_RATE = { count: 8, perMs: 10_000 };

/** Runs both roles at once: a server for phones that import, and a client of every phone that sends. */
export async function startService(
  host: ProtocolHost,
  { alerts, log, scheduler }: Pick<Context, 'alerts' | 'log' | 'scheduler'>,
): Promise<RunningService> {
  // The protocol's RSA is unpadded, so its key serves nothing else and is never stored.
  const keys = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const id = toDecimalId(await host.satchelId());
  const phones = createPhoneList(host);
  const dialled = new Map<string, Socket>();
  const dials = createRateLimit(DIAL_RATE);
  const onFault = (error: unknown): void => log.warn('Refused a translationStudio device', error);

  function speak(socket: Socket, side: Pick<Handshake, 'role' | 'onReady'>): void {
    runControlProtocol(socket, {
      ...side,
      keys,
      onFault,
      identity: { name: host.name(), id, device: 'desktop' },
    });
  }

  function serve(socket: Socket): void {
    speak(socket, {
      role: 'server',
      onReady(phone) {
        beacons.isBack(phone.address);
        phone.closed.addEventListener('abort', () => beacons.expectBack(phone.address));
        const sending = createSending(phone);
        phones.add(phone, sending);
        return (message) => sending.take(message);
      },
    });
  }

  function hearBeacon(datagram: Buffer, address: string): void {
    const port = decodeBeacon(datagram);
    const key = `${address}:${port}`;
    if (port === undefined || dialled.has(key) || dialled.size >= CONNECTION_LIMITS.total) return;
    const isOurs = port === listener.port && host.interfaces().some((link) => link.address === address);
    const link = host.interfaces().find((each) => isOnLink(address, each));
    if (isOurs || !link || !dials.take(address)) return;
    const socket = connect({ host: address, port, localAddress: link.address });
    dialled.set(
      key,
      socket.once('close', () => dialled.delete(key)),
    );
    speak(socket, {
      role: 'client',
      onReady: (phone) => createReceiving({ phone, deviceId: phones.add(phone), host, onRefused: onFault }),
    });
  }

  const listener = await listenOnTcp({
    addresses: listeningAddresses(host),
    port: 0,
    limits: CONNECTION_LIMITS,
    onConnection: serve,
  });
  const beacons = startBeacons(
    scheduler,
    () => listener.port,
    () => host.interfaces(),
  );
  const beaconSocket = await hearDatagrams(BEACON_PORT, hearBeacon).catch(() => undefined);
  const problem = beaconSocket ? null : msg('otherApps.tstudio.beaconPortTaken', { port: BEACON_PORT });
  if (problem) alerts.notice(msg('otherApps.tstudio.portTaken'), problem);

  return {
    problem,
    reconfigure: () => listener.moveTo(listeningAddresses(host)),
    async send(outgoing) {
      const sending = phones.sendingOf(outgoing.deviceId);
      if (!sending) throw new AppError('not-receiving', msg('otherApps.tstudio.error.notReceiving'));
      await sending.offer(outgoing);
    },
    stop() {
      beacons.stop();
      beaconSocket?.close();
      listener.close();
      for (const socket of dialled.values()) socket.destroy();
    },
  };
}
