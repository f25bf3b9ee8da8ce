import pLimit from 'p-limit';
import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import { pace } from '../../../support/pace';
import { signed } from '../codec/device-message';
import type { HubConnection, Request } from '../hub/connection';
import { createSession } from '../hub/session';
import { hubTime } from '../hub/time';
import type { ObyteNetwork } from '../networks';
import type { DeviceKeys } from './device-keys';

/** A hub sends at most 100 stored messages at a time. What does not fit stays there, and is asked for again. */
const MAX_QUEUED = 200;
const RETRY_MS = 30_000;

const Challenge = z.string().regex(/^[ -~]{1,200}$/);
const Mail = z.object({ message_hash: z.string().max(44), message: z.unknown().optional() });
export type Mail = z.infer<typeof Mail>;

interface LoginOptions {
  network: ObyteNetwork;
  url: string;
  keys: () => DeviceKeys;
  /** The mail is deleted from the hub once this resolves, and stays there if it throws. */
  onMail: (mail: Mail) => Promise<void>;
  /** Others can write to this device here. */
  onRegistered?: () => void;
  /** The mail that came with the login has been taken, and with it any news of contacts who have moved. */
  onCaughtUp: () => void;
  /** All that waited here has been taken. */
  onEmpty: () => void;
  onLost?: () => void;
}

/** This device, logged in at one hub and collecting its mail there. */
export interface HubLogin {
  request: Request;
  /** By the hub's clock, while it is connected. */
  now: () => number | undefined;
  /** Resolves once others can write to this device here. */
  registered: () => Promise<void>;
  /** Tells the hub the newest temporary key. */
  publish: () => void;
  close: () => void;
}

export function logIn(
  { log, scheduler }: Pick<Context, 'log' | 'scheduler'>,
  options: LoginOptions,
): HubLogin {
  const { network, url, keys, onMail, onRegistered, onCaughtUp, onEmpty, onLost } = options;
  const inTurn = pLimit(1);
  let loggedInOn: HubConnection | undefined;
  let acceptedOn: HubConnection | undefined;
  let registering: Promise<unknown> | undefined;
  let readingClock: Promise<void> | undefined;
  let clockOffset: number | undefined;
  let hasLeftMail = false;
  let tookAny = false;
  let closed = false;
  const refetch = scheduler.add('Obyte mail', fetchAgain, { immediate: true });

  async function readClock({ request }: HubConnection): Promise<void> {
    // Chat works without it, on this computer's clock.
    const told = await hubTime(request).catch(() => undefined);
    if (told?.current) clockOffset = told.time - performance.now();
  }

  async function register(connection: HubConnection): Promise<void> {
    const { tempKeys, device } = keys();
    await connection.request('hub/temp_pubkey', signed({ temp_pubkey: tempKeys[0].pubkey }, device));
    await readingClock;
    if (closed) return;
    onRegistered?.();
    void inTurn(() => closed || onCaughtUp());
  }

  function publish(): void {
    const connection = acceptedOn;
    if (!connection) return;
    registering = register(connection);
    // A new socket logs in and publishes again.
    registering.catch(() => connection.close());
  }

  function fetchAgain(): void {
    hasLeftMail = false;
    loggedInOn?.say('hub/refresh');
  }

  function fetchAgainLater(): void {
    hasLeftMail = true;
    refetch.wake(RETRY_MS);
  }

  async function receive(mail: Mail, connection: HubConnection): Promise<void> {
    await onMail(mail);
    // Also what was refused, or it would come back at every login.
    connection.say('hub/delete', mail.message_hash);
    tookAny = true;
  }

  function afterBatch(status: unknown, connection: HubConnection): void {
    if (status === 'has_more' && tookAny) connection.say('hub/refresh');
    tookAny = false;
    if (status === 'empty' && !hasLeftMail) onEmpty();
  }

  function enqueue(job: () => void | Promise<void>): void {
    if (inTurn.pendingCount >= MAX_QUEUED) return fetchAgainLater();
    inTurn(async () => {
      await pace();
      await readingClock;
      if (!closed) await job();
    }).catch((error: unknown) => {
      if (closed) return;
      log.warn('A chat message was left at the hub for later', error);
      fetchAgainLater();
    });
  }

  const session = createSession(scheduler, {
    urls: [url],
    network,
    onClose() {
      // The offset goes too: the steady clock stands still while the computer sleeps.
      loggedInOn = acceptedOn = clockOffset = undefined;
      onLost?.();
    },
    onPush(subject, body, connection) {
      const challenge = subject === 'hub/challenge' && Challenge.safeParse(body).data;
      if (challenge && loggedInOn !== connection) {
        loggedInOn = connection;
        connection.say('hub/login', signed({ challenge }, keys().device));
        readingClock = readClock(connection);
      }
      // The only sign that a login worked.
      if (subject === 'hub/push_project_number' && acceptedOn !== connection) {
        acceptedOn = connection;
        publish();
      }
      const mail = subject === 'hub/message' && Mail.safeParse(body).data;
      if (mail) enqueue(() => receive(mail, connection));
      if (subject === 'hub/message_box_status') enqueue(() => afterBatch(body, connection));
    },
  });
  session.connect();

  return {
    publish,
    request: session.request,
    now: () => (clockOffset === undefined ? undefined : Math.round(performance.now() + clockOffset)),
    async registered() {
      // The challenge comes before the first reply, and the sign of a login before the second.
      for (let turn = 0; turn < 3 && acceptedOn !== session.connect(); turn++)
        await session.request('heartbeat', undefined);
      if (acceptedOn !== session.connect()) throw new AppError('hub-refused', msg('obyte.error.noChat'));
      await registering;
    },
    close() {
      closed = true;
      refetch.cancel();
      session.close();
    },
  };
}
