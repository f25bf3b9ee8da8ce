import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Outgoing } from '../../sharing-protocol';
import { stop } from '../../transfers/stops';
import { openClient, type Client, type Endpoint } from '../client';
import { tellCancelled, type LocalPeer } from '../devices/local-peer';
import { describeFiles, streamOf, type Upload } from './source-files';
import { CANCEL_GRACE_MS, MAX_TRIES } from '../upload-session';
import {
  decodeGrant,
  encodeFileOffer,
  encodeTextOffer,
  MAX_OFFER_BYTES,
  type Grant,
  type OwnDevice,
} from '../wire';

const PARALLEL_UPLOADS = 2;
const OFFER_MS = 30 * 60_000;

interface Attempt {
  endpoint: Endpoint;
  client: Client;
  outgoing: Outgoing;
  ending: AbortController;
  /** The receiver holds something of ours: a question for its user, or a session. */
  isOpenThere: boolean;
  sessionId?: string;
}

export interface Sender {
  send(endpoint: Endpoint, outgoing: Outgoing): Promise<void>;
  /** The receiver cancelled. False if that address has no such session of ours. */
  cancel(address: string, sessionId: string | null): boolean;
  /** Resolves once every receiver has been told. */
  stop(): Promise<void>;
}

function offerFailure(status: number, pin: string | undefined): AppError {
  if (status === 401)
    return pin
      ? new AppError('pin-wrong', msg('otherApps.localsend.error.pinWrong'))
      : new AppError('pin-needed', msg('otherApps.localsend.error.pinNeeded'));
  if (status === 403) return stop('declined');
  if (status === 409) return new AppError('device-busy', msg('otherApps.localsend.error.busy'));
  if (status === 429) return new AppError('pin-locked', msg('otherApps.localsend.error.pinLocked'));
  return status === 400
    ? new AppError('bad-offer', msg('otherApps.localsend.error.refusedOffer'))
    : stop('failed-there');
}

/** Nothing when the receiver wants no upload. */
async function propose(attempt: Attempt, body: Buffer): Promise<Grant | undefined> {
  const { client, ending, outgoing } = attempt;
  const expiry = setTimeout(() => ending.abort(stop('expired')), OFFER_MS);
  attempt.isOpenThere = true;
  const call = {
    body,
    query: { pin: outgoing.pin },
    signal: ending.signal,
    stallMs: 0,
    maxReplyBytes: MAX_OFFER_BYTES,
  };
  const reply = await client.call('prepare-upload', call).finally(() => clearTimeout(expiry));
  attempt.isOpenThere = reply.status === 200;
  if (reply.status === 204) return undefined;
  if (reply.status !== 200) throw offerFailure(reply.status, outgoing.pin);
  const grant = await decodeGrant(reply.body);
  attempt.sessionId = grant.sessionId;
  return grant;
}

async function uploadAll(
  { client, ending, outgoing }: Attempt,
  grant: Grant,
  uploads: Upload[],
): Promise<void> {
  const { signal } = ending;
  let sent = 0;

  async function upload(item: Upload): Promise<void> {
    const query = { sessionId: grant.sessionId, fileId: item.id, token: grant.files[item.id] };
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const stream = streamOf(item, (count) => outgoing.progress((sent += count)));
      const body = { stream, size: item.size, type: item.fileType };
      const { status } = await client.call('upload', { query, body, signal });
      if (status === 200) return;
      if (status !== 422) throw stop(status === 500 ? 'not-stored' : 'failed-there');
      sent -= item.size;
    }
    throw stop('wrong-hash');
  }

  const queue = uploads.values();
  const work = async (): Promise<void> => {
    for (const item of queue) await upload(item);
  };
  try {
    await Promise.all(Array.from({ length: PARALLEL_UPLOADS }, work));
  } catch (error) {
    const mayBeCancel = ['connection-lost', 'not-stored', 'failed-there'].includes(errorCode(error) ?? '');
    if (mayBeCancel) await delay(CANCEL_GRACE_MS, undefined, { signal }).catch(() => undefined);
    throw error;
  }
}

async function sendText(own: OwnDevice, attempt: Attempt, text: string): Promise<void> {
  const id = randomUUID();
  const grant = await propose(attempt, encodeTextOffer(own, id, text));
  attempt.outgoing.accepted([]);
  // LocalSend shows the text and wants nothing more. Other implementations ask for it as a file.
  if (!grant?.files[id]) return;
  const bytes = Buffer.from(text);
  await uploadAll(attempt, grant, [{ id, size: bytes.length, fileType: 'text/plain', read: () => [bytes] }]);
}

async function sendFiles(own: OwnDevice, attempt: Attempt): Promise<void> {
  const files = await describeFiles(attempt.outgoing.content.entries, attempt.ending.signal);
  if (files.length === 0) throw new AppError('not-supported', msg('otherApps.localsend.error.nothingToSend'));
  const grant = await propose(attempt, await encodeFileOffer(own, files));
  const wanted = files.filter(({ id }) => grant?.files[id] !== undefined);
  if (!grant || wanted.length === 0) throw stop('declined');
  attempt.outgoing.accepted(wanted.map(({ index }) => index));
  await uploadAll(attempt, grant, wanted);
}

export function createSender(local: Pick<LocalPeer, 'self' | 'secureContext'>): Sender {
  const attempts = new Map<Attempt, Promise<void>>();

  async function run(attempt: Attempt): Promise<void> {
    const { client, ending, endpoint, outgoing } = attempt;
    const { content, signal } = outgoing;
    const follow = (): void => ending.abort(signal.reason);
    signal.addEventListener('abort', follow);
    try {
      signal.throwIfAborted();
      await (content.kind === 'text'
        ? sendText(local.self(), attempt, content.text)
        : sendFiles(local.self(), attempt));
    } catch (error) {
      ending.abort(error);
      const reason: unknown = ending.signal.reason;
      const knows = ['cancelled-there', 'wrong-device'].includes(errorCode(reason) ?? '');
      if (attempt.isOpenThere && !knows)
        await tellCancelled(local.secureContext, endpoint, attempt.sessionId);
      throw reason;
    } finally {
      signal.removeEventListener('abort', follow);
      client.close();
    }
  }

  return {
    send(endpoint, outgoing) {
      const client = openClient(endpoint, local.secureContext);
      const attempt = { endpoint, client, outgoing, ending: new AbortController(), isOpenThere: false };
      const running = run(attempt).finally(() => attempts.delete(attempt));
      attempts.set(attempt, running);
      return running;
    },
    cancel(address, sessionId) {
      const found = [...attempts.keys()].find(
        (each) => each.endpoint.address === address && each.sessionId === sessionId,
      );
      found?.ending.abort(stop('cancelled-there'));
      return found !== undefined;
    },
    async stop() {
      for (const { ending } of attempts.keys()) ending.abort(stop('closed'));
      await Promise.allSettled(attempts.values());
    },
  };
}
