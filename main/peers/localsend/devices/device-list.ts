import { createHash } from 'node:crypto';
import type { Endpoint } from '../client';
import type { LocalPeer } from './local-peer';
import type { DeviceObject } from '../wire';

const MAX_DEVICES = 256;
const MAX_DEVICES_PER_ADDRESS = 16;
/** How long our own protocol gets to reach a Satchel, before that is listed as a LocalSend device. */
const HEAD_START_MS = 10_000;

/** A device object, with where it came from. */
export interface RemoteDevice {
  id: string;
  device: DeviceObject;
  endpoint: Required<Endpoint>;
  /** A certificate showed that this address holds the fingerprint. */
  proven: boolean;
}

interface Origin {
  address: string;
  /** Of the certificate on the connection, if there was one. It outranks what the object says. */
  fingerprint?: string;
}

export interface DeviceList {
  identify(device: DeviceObject, origin: Origin): RemoteDevice;
  /** False if the device is this one, or the list has no room for it. */
  add(remote: RemoteDevice): boolean;
  /** Lists a device that nobody asked for, unless it is a Satchel that can be reached as one. */
  discover(remote: RemoteDevice): boolean;
  isBlocked(remote: RemoteDevice): boolean;
  drop(remote: RemoteDevice): void;
  find(deviceId: string): RemoteDevice | undefined;
  /** The devices that we have not heard from for so long. */
  silentFor(ms: number): RemoteDevice[];
}

const sameEndpoint = (a: Endpoint, b: Endpoint): boolean => a.address === b.address && a.port === b.port;

export function createDeviceList(
  local: Pick<LocalPeer, 'host' | 'usualPort' | 'self'>,
  isSatchelNear: (deviceId: string) => boolean,
): DeviceList {
  const { host } = local;
  const listed = new Map<string, { remote: RemoteDevice; heardAt: number }>();
  const satchelsHeardAt = new Map<string, number>();

  function identify(device: DeviceObject, origin: Origin): RemoteDevice {
    const protocol = device.protocol ?? 'https';
    const proven = protocol === 'https' && origin.fingerprint !== undefined;
    const fingerprint = ((proven && origin.fingerprint) || device.fingerprint).toLowerCase();
    // Plain HTTP has ids of its own: else claiming a fingerprint would draw that device's files, unencrypted.
    const key = createHash('sha256').update(`${protocol} ${fingerprint}`).digest('hex');
    const endpoint = {
      address: origin.address,
      port: device.port ?? local.usualPort,
      protocol,
      fingerprint,
    };
    return { id: `localsend:${key}`, device, endpoint, proven };
  }

  function hasRoomFor({ endpoint }: RemoteDevice): boolean {
    const there = [...listed.values()].filter(({ remote }) => remote.endpoint.address === endpoint.address);
    return listed.size < MAX_DEVICES && there.length < MAX_DEVICES_PER_ADDRESS;
  }

  function add(remote: RemoteDevice): boolean {
    const { id, device, endpoint } = remote;
    if (endpoint.fingerprint === local.self().fingerprint.toLowerCase()) return false;
    const known = listed.get(id)?.remote;
    if (!known && !hasRoomFor(remote)) return false;
    const wasProven = known?.proven ?? false;
    // A mere claim neither moves nor renames a device that proved where it is.
    if (known && wasProven && !remote.proven && !sameEndpoint(known.endpoint, endpoint)) return true;
    listed.set(id, {
      remote: { ...remote, proven: remote.proven || wasProven },
      heardAt: performance.now(),
    });
    host.found({
      id,
      name: device.alias,
      address: endpoint.address,
      form: device.deviceType === 'mobile' ? 'phone' : 'computer',
      takes: ['files', 'text', 'project'],
      sameAs: device.satchelId,
    });
    return true;
  }

  function isLeftToSatchel(satchelId: string): boolean {
    const isNear = isSatchelNear(satchelId);
    if (satchelsHeardAt.size >= MAX_DEVICES) satchelsHeardAt.clear();
    const since = satchelsHeardAt.get(satchelId) ?? performance.now();
    if (isNear) satchelsHeardAt.delete(satchelId);
    else satchelsHeardAt.set(satchelId, since);
    return isNear || performance.now() - since < HEAD_START_MS;
  }

  return {
    identify,
    add,
    discover(remote) {
      const { satchelId } = remote.device;
      return !(satchelId && isLeftToSatchel(satchelId)) && add(remote);
    },
    isBlocked: ({ id, device }) => host.isBlocked(id) || host.isBlocked(device.satchelId ?? id),
    drop({ id, endpoint }) {
      const known = listed.get(id)?.remote;
      if (known && sameEndpoint(known.endpoint, endpoint) && listed.delete(id)) host.lost(id);
    },
    find: (deviceId) => listed.get(deviceId)?.remote,
    silentFor: (ms) =>
      [...listed.values()]
        .filter(({ heardAt }) => performance.now() - heardAt >= ms)
        .map(({ remote }) => remote),
  };
}
