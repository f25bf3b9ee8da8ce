import type { Socket } from 'node:dgram';
import { errorCode } from '../../../../shared/errors';
import { hearDatagrams, sendDatagram } from '../../../support/network/datagrams';
import { createRateLimit } from '../../../support/rate-limit';
import type { Scheduler } from '../../../support/scheduler';
import { isOnLink } from '../../interfaces';
import type { Endpoint } from '../client';
import type { DeviceList, RemoteDevice } from './device-list';
import { callOnce, type LocalPeer } from './local-peer';
import { decodeDatagram, decodeDevice, encodeDatagram, encodeDevice } from '../wire';

const GROUP = '224.0.0.167';
/** One datagram is easily lost on Wi-Fi, so an announcement is repeated after these waits. */
const REPEAT_WAITS_MS = [500, 2000];
/** LocalSend has no goodbye, and a device that wakes up stays silent until it is asked. */
const ROUND_MS = 20_000;
const DATAGRAM_RATE = { count: 30, perMs: 10_000 };
const ANSWER_RATE = { count: 300, perMs: 10_000 };
const FALLBACK_RATE = { count: 5, perMs: 10_000 };

export interface Discovery {
  isHearing: boolean;
  /** Joins the group on every interface, and announces us there. */
  renew(): void;
  /** Asks one address that the user gave. A subnet is never scanned. */
  probe(address: string, port: number | undefined): Promise<string | undefined>;
  stop(): void;
}

export async function startDiscovery(
  scheduler: Scheduler,
  local: LocalPeer,
  devices: DeviceList,
  hasOfferFrom: (address: string) => boolean,
): Promise<Discovery> {
  const { host, usualPort } = local;
  const datagrams = createRateLimit(DATAGRAM_RATE);
  const answers = createRateLimit(ANSWER_RATE);
  const fallbacks = createRateLimit(FALLBACK_RATE);
  let repeats = 0;
  let stopped = false;

  function multicast(wantsAnswer: boolean): void {
    const bytes = encodeDatagram(local.self(), wantsAnswer);
    for (const { address } of host.interfaces())
      void sendDatagram(bytes, { from: address, to: GROUP, port: usualPort });
  }

  /** Registers with a device, or only asks who it is, and lists what answers. */
  async function greet(endpoint: Endpoint, route: 'register' | 'info'): Promise<RemoteDevice | undefined> {
    const body = route === 'register' ? Buffer.from(JSON.stringify(encodeDevice(local.self()))) : undefined;
    const reply = await callOnce(local.secureContext, endpoint, route, { body });
    const device = reply.status === 200 ? decodeDevice(reply.body) : undefined;
    if (!device || stopped) return undefined;
    const remote = devices.identify({ ...device, port: endpoint.port, protocol: endpoint.protocol }, reply);
    return devices.add(remote) ? remote : undefined;
  }

  function drop(remote: RemoteDevice): void {
    // A sender need not have a server that answers, and its offer can only be accepted while it is listed.
    if (!stopped && !hasOfferFrom(remote.endpoint.address)) devices.drop(remote);
  }

  async function answer(remote: RemoteDevice): Promise<void> {
    try {
      await greet(remote.endpoint, 'register');
    } catch (error) {
      if (errorCode(error) === 'wrong-device') drop(remote);
      // The device may still reach us, and 1.17 lists a device from a datagram alone.
      else if (!stopped && fallbacks.take()) multicast(false);
    }
  }

  function hear(bytes: Buffer, address: string): void {
    if (!datagrams.take(address) || !host.interfaces().some((link) => isOnLink(address, link))) return;
    const heard = decodeDatagram(bytes);
    if (!heard) return;
    const remote = devices.identify(heard.device, { address });
    const isWelcome = devices.discover(remote) && !devices.isBlocked(remote);
    if (isWelcome && heard.wantsAnswer && answers.take()) void answer(remote);
  }

  async function check(remote: RemoteDevice): Promise<void> {
    const ask = (): Promise<RemoteDevice | undefined> =>
      greet(remote.endpoint, 'info').catch(() => undefined);
    const answered = (await ask()) ?? (stopped ? undefined : await ask());
    if (answered?.id !== remote.id) drop(remote);
  }

  function join(socket: Socket): void {
    for (const { address } of host.interfaces()) {
      try {
        socket.addMembership(GROUP, address);
      } catch {
        // The socket is a member there already, or that interface carries no multicast.
      }
    }
  }

  function announce(): number | undefined {
    multicast(true);
    return REPEAT_WAITS_MS[repeats++];
  }

  function runRound(): number {
    multicast(true);
    for (const remote of devices.silentFor(ROUND_MS / 2)) void check(remote);
    return ROUND_MS;
  }

  const socket = await hearDatagrams(usualPort, hear).catch(() => undefined);
  const announcements = scheduler.add('Announcing to LocalSend', announce, { immediate: true });
  const rounds = scheduler.add('Checking on LocalSend devices', runRound, { immediate: true });
  rounds.wake(ROUND_MS);

  return {
    isHearing: socket !== undefined,
    renew() {
      if (socket) join(socket);
      repeats = 0;
      announcements.wake();
    },
    async probe(address, port = usualPort) {
      for (const protocol of ['https', 'http'] as const) {
        const found = await greet({ address, port, protocol }, 'register').catch(() => undefined);
        if (found) return found.id;
      }
      return undefined;
    },
    stop() {
      stopped = true;
      rounds.cancel();
      announcements.cancel();
      socket?.close();
    },
  };
}
