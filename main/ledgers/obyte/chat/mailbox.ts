import { setImmediate as breathe } from 'node:timers/promises';
import pLimit from 'p-limit';
import { z } from 'zod';
import { AppError, errorCode } from '../../../../shared/errors';
import { obyteErrors } from '../../../../shared/text/errors/obyte';
import { deviceAddressOf } from '../codec/address';
import {
  encrypt,
  isSigned,
  openMail,
  signed,
  type DeviceMessage,
  type EncryptedPackage,
  type OpenedMail,
} from '../codec/device-message';
import { isPubkey, type KeyPair } from '../codec/keys';
import { badProof } from '../codec/unit';
import { connectHub, type HubConnection, type Request } from '../hub/connection';
import { createSession } from '../hub/session';
import { hubName, parseHubUrl } from '../networks';
import type { Services } from '../services';
import { loadDeviceKeys, rotateIfDue } from './device-keys';

/** A hub sends at most 100 stored messages at a time. What does not fit stays there, and is asked for again. */
const MAX_QUEUED = 200;
const RETRY_MS = 30_000;

const Mail = z.object({ message_hash: z.string().max(44), message: z.unknown().optional() });

export interface Recipient {
  pubkey: string;
  hub: string;
}

interface MailboxOptions {
  url: string;
  /** The mail is deleted from the hub once this resolves, and stays there if it throws. */
  take: (mail: OpenedMail, messageHash: string) => Promise<void>;
  /** Genuine mail from that key, sealed for a key that we no longer have. */
  onUnreadable: (senderPubkey: string, messageHash: string) => void;
  onLogin: () => void;
}

/** This device's place at its hub, while the wallet is open. */
export interface Mailbox {
  device: KeyPair;
  hub: string;
  /** Resolves once others can write to this device. */
  registered: () => Promise<void>;
  /** Runs `job` on the hub that a pairing code or a letter names. */
  atHub: <Result>(name: string, job: (request: Request) => Promise<Result>) => Promise<Result>;
  close: () => void;
}

export async function tempKeyOf(request: Request, pubkey: string): Promise<string> {
  const published = await request('hub/get_temp_pubkey', pubkey);
  if (published.pubkey !== pubkey || !isSigned(published) || !isPubkey(published.temp_pubkey))
    throw badProof(obyteErrors.deviceKeyUnsigned);
  return published.temp_pubkey;
}

export function sealLetter(
  { device, hub }: Mailbox,
  key: string,
  subject: string,
  body: unknown,
): EncryptedPackage {
  return encrypt(
    JSON.stringify({ from: deviceAddressOf(device.pubkey), device_hub: hub, subject, body }),
    key,
  );
}

export function addressed(
  { device }: Mailbox,
  to: Recipient,
  encrypted_package: EncryptedPackage,
): DeviceMessage {
  return signed({ encrypted_package, to: deviceAddressOf(to.pubkey) }, device);
}

export function openMailbox(
  services: Services,
  { url, take, onUnreadable, onLogin }: MailboxOptions,
): Mailbox {
  const { context, network } = services;
  const inTurn = pLimit(1);
  const visiting = new Set<HubConnection>();
  let keys = loadDeviceKeys(services);
  let loggedInOn: HubConnection | undefined;
  let publishedOn: HubConnection | undefined;
  let publishing: Promise<unknown> | undefined;
  let again: NodeJS.Timeout | undefined;
  let tookAny = false;
  let closed = false;

  function publish(connection: HubConnection): void {
    publishing = connection.request(
      'hub/temp_pubkey',
      signed({ temp_pubkey: keys.tempKeys[0].pubkey }, keys.device),
    );
    // A new socket logs in and publishes again.
    publishing.catch(() => connection.close());
  }

  function fetchAgainLater(): void {
    again ??= setTimeout(() => {
      again = undefined;
      loggedInOn?.say('hub/refresh');
    }, RETRY_MS);
  }

  async function receive(mail: z.infer<typeof Mail>, connection: HubConnection): Promise<void> {
    let opened: OpenedMail | undefined;
    try {
      opened = openMail(mail, keys);
    } catch (error) {
      const sender = z.object({ pubkey: z.string() }).safeParse(mail.message).data;
      if (sender && errorCode(error) === 'unknown-key') onUnreadable(sender.pubkey, mail.message_hash);
    }
    if (opened) await take(opened, mail.message_hash);
    // Also what was refused, or it would come back at every login.
    connection.say('hub/delete', mail.message_hash);
    tookAny = true;
  }

  function afterBatch(status: unknown, connection: HubConnection): void {
    if (status === 'has_more' && tookAny) connection.say('hub/refresh');
    tookAny = false;
    // Only with an empty box: nothing waits under the key that a rotation drops.
    const rotated = status === 'empty' && !again ? rotateIfDue(services, keys) : keys;
    if (rotated === keys) return;
    keys = rotated;
    publish(connection);
  }

  function enqueue(job: () => void | Promise<void>): void {
    if (inTurn.pendingCount >= MAX_QUEUED) return fetchAgainLater();
    inTurn(async () => {
      await breathe();
      if (!closed) await job();
    }).catch((error: unknown) => {
      if (closed) return;
      context.log.warn('A chat message was left at the hub for later', error);
      fetchAgainLater();
    });
  }

  const session = createSession({
    urls: [url],
    network,
    onClose: () => (loggedInOn = undefined),
    onPush(subject, body, connection) {
      const challenge =
        subject === 'hub/challenge' &&
        z
          .string()
          .max(200)
          .regex(/^[ -~]+$/)
          .safeParse(body).data;
      if (challenge && loggedInOn !== connection) {
        loggedInOn = connection;
        connection.say('hub/login', signed({ challenge }, keys.device));
      }
      // The only sign that a login worked.
      if (subject === 'hub/push_project_number' && publishedOn !== connection) {
        publishedOn = connection;
        publish(connection);
        onLogin();
      }
      const mail = subject === 'hub/message' && Mail.safeParse(body).data;
      if (mail) enqueue(() => receive(mail, connection));
      if (subject === 'hub/message_box_status') enqueue(() => afterBatch(body, connection));
    },
  });
  session.connect();

  return {
    device: keys.device,
    hub: hubName(url),
    async registered() {
      // The challenge comes before the first reply, and the sign of a login before the second.
      for (let turn = 0; turn < 3 && publishedOn !== session.connect(); turn++)
        await session.request('heartbeat', undefined);
      if (publishedOn !== session.connect()) throw new AppError('hub-refused', obyteErrors.noChat);
      await publishing;
    },
    async atHub(name, job) {
      session.assertOpen();
      if (name === hubName(url)) return job(session.request);
      // Someone else names this hub, so it is only ever reached over TLS.
      const visit = connectHub({ url: parseHubUrl(`wss://${name}`), network });
      visiting.add(visit);
      try {
        return await job(visit.request);
      } finally {
        visit.close();
        visiting.delete(visit);
      }
    },
    close() {
      closed = true;
      clearTimeout(again);
      session.close();
      for (const visit of visiting) visit.close();
    },
  };
}
