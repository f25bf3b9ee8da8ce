import type { IncomingMessage } from 'node:http';
import { createRateLimit } from '../../../support/rate-limit';
import { readBody } from '../../../support/network/read-body';
import { peerFingerprint } from '../client';
import type { DeviceList } from '../devices/device-list';
import type { LocalPeer } from '../devices/local-peer';
import { createPinGate } from './pin-gate';
import type { Receiver } from '../receiving/receiver';
import { Refusal } from './refusal';
import type { Sender } from '../sending/sender';
import type { Router } from './server';
import { API, decodeDevice, encodeDevice, MAX_DEVICE_BYTES } from '../wire';

/** Uploads are not counted: each needs a token that the user granted. */
const REQUEST_RATE = { count: 200, perMs: 10_000 };

interface Uses {
  devices: DeviceList;
  receiver: Receiver;
  sender: Sender;
  pin: () => string | null;
}

export function createRouter(
  local: Pick<LocalPeer, 'self'>,
  { devices, receiver, sender, pin }: Uses,
): Router {
  const checkPin = createPinGate(pin);
  const requests = createRateLimit(REQUEST_RATE);

  async function register(address: string, request: IncomingMessage): Promise<void> {
    const fingerprint = peerFingerprint(request.socket);
    const bytes = await readBody(request, MAX_DEVICE_BYTES);
    const device = bytes && decodeDevice(bytes);
    if (!device) throw new Refusal(400, 'That is not a device object.');
    const remote = devices.identify(device, { address, fingerprint });
    // As in 1.18, one whose fingerprint is not its certificate's gets an answer but is not listed.
    if (remote.endpoint.fingerprint === device.fingerprint.toLowerCase()) devices.discover(remote);
    if (devices.isBlocked(remote)) throw new Refusal(403, 'Declined.');
  }

  return async (request, response) => {
    const address = request.socket.remoteAddress ?? '';
    const [path, ...search] = (request.url ?? '').split('?');
    const query = new URLSearchParams(search.join('?'));
    const route = `${request.method} ${path}`;
    if (route === `POST ${API}/upload`) {
      await receiver.upload(address, query, request);
      return { status: 200 };
    }
    if (!requests.take(address)) throw new Refusal(429, 'Too many requests.');

    switch (route) {
      case `POST ${API}/register`:
        // 1.18 allows 500 ms for this, so nothing here waits for the network or the disk.
        await register(address, request);
        return { status: 200, json: encodeDevice(local.self()) };
      case `GET ${API}/info`:
      case 'GET /api/localsend/v1/info':
        return { status: 200, json: encodeDevice(local.self()) };
      case `POST ${API}/prepare-upload`: {
        checkPin(address, query.get('pin'));
        const grant = await receiver.prepare(address, request, response);
        return { status: grant ? 200 : 204, json: grant };
      }
      case `POST ${API}/cancel`:
        if (!sender.cancel(address, query.get('sessionId'))) receiver.cancel(address, query.get('sessionId'));
        return { status: 200 };
      default:
        throw new Refusal(404, 'There is no such route.');
    }
  };
}
