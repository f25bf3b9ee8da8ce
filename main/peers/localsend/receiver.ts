import type { IncomingMessage, ServerResponse } from 'node:http';
import { AppError, errorCode } from '../../../shared/errors';
import { formatBytes } from '../../../shared/format';
import { readBody } from '../../support/read-body';
import type { Content } from '../sharing-protocol';
import { stop } from '../transfers/stops';
import { peerFingerprint } from './client';
import type { Directory } from './device-list';
import { Refusal } from './refusal';
import { tellCancelled, type Station } from './local-peer';
import { openUploadSession, type UploadSession } from './upload-session';
import { decodeOffer, MAX_OFFER_BYTES, type Grant, type WireOffer } from './wire';

const MAX_SENDERS = 8;
/** Else an offer that trickles in would hold a sender's place for good. */
const READ_OFFER_MS = 60_000;

/** One offer, from its first byte to its end. Each address has at most one. */
interface Visit {
  offer: AbortController;
  session?: UploadSession;
}

export interface Receiver {
  /** Resolves once the user has decided; with nothing when there is nothing to upload. */
  prepare(address: string, request: IncomingMessage, response: ServerResponse): Promise<Grant | undefined>;
  upload(address: string, query: URLSearchParams, request: IncomingMessage): Promise<void>;
  cancel(address: string, sessionId: string | null): void;
  hasOfferFrom: (address: string) => boolean;
  /** Resolves once every sender has been told. */
  stop(): Promise<void>;
}

function contentOf(offer: WireOffer): Content {
  if ('text' in offer) return { kind: 'text', text: offer.text, entries: [] };
  return { kind: 'files', entries: offer.files.map(({ id: _, ...entry }) => entry) };
}

function refusalFor(error: unknown): unknown {
  if (!(error instanceof AppError)) return error;
  if (error.code === 'bad-offer') return new Refusal(400, error.message);
  if (error.code === 'too-many-offers')
    return new Refusal(409, 'Too many offers are waiting. Try again in a minute.');
  return error;
}

export function createReceiver(station: Station, directory: Directory): Receiver {
  const visits = new Map<string, Visit>();
  const farewells = new Set<Promise<void>>();

  function leave(address: string, visit: Visit, failure?: unknown): void {
    if (visits.get(address) !== visit) return;
    visits.delete(address);
    if (failure) visit.offer.abort(failure);
  }

  async function decide(address: string, visit: Visit, request: IncomingMessage): Promise<Grant | undefined> {
    const fingerprint = peerFingerprint(request.socket);
    const deadline = setTimeout(() => request.socket.destroy(), READ_OFFER_MS);
    const bytes = await readBody(request, MAX_OFFER_BYTES).finally(() => clearTimeout(deadline));
    if (!bytes) throw new Refusal(400, `The offer is larger than ${formatBytes(MAX_OFFER_BYTES)}.`);
    const offer = decodeOffer(bytes);
    const sender = directory.identify(offer.device, { address, fingerprint });
    // A blocked device learns no more than one that was declined.
    if (directory.isBlocked(sender) || !directory.list(sender)) throw new Refusal(403, 'Declined.');

    // The request stays open for as long as the person takes.
    request.socket.setTimeout(0);
    const { signal } = visit.offer;
    const download = await station.host.offer({ deviceId: sender.id, content: contentOf(offer), signal });
    if (!download || download.signal.aborted) throw new Refusal(403, 'Declined.');
    if ('text' in offer || download.wanted.length === 0) return undefined;

    const session = openUploadSession({
      files: offer.files,
      download,
      onEnd: (why) => leave(address, visit, why),
    });
    visit.session = session;
    download.signal.addEventListener('abort', () => {
      leave(address, visit);
      if (errorCode(download.signal.reason) === 'cancelled-there') return;
      const farewell = tellCancelled(station, sender.endpoint, session.grant.sessionId);
      farewells.add(farewell);
      void farewell.finally(() => farewells.delete(farewell));
    });
    return session.grant;
  }

  return {
    hasOfferFrom: (address) => visits.has(address),
    async prepare(address, request, response) {
      if (visits.has(address) || visits.size >= MAX_SENDERS)
        throw new Refusal(409, 'Busy with another transfer.');
      const visit: Visit = { offer: new AbortController() };
      visits.set(address, visit);
      response.once(
        'close',
        () => response.writableFinished || leave(address, visit, stop('cancelled-there')),
      );
      try {
        return await decide(address, visit, request);
      } catch (error) {
        throw refusalFor(error);
      } finally {
        if (!visit.session) leave(address, visit);
      }
    },
    async upload(address, query, request) {
      const [sessionId, fileId, token] = ['sessionId', 'fileId', 'token'].map((name) => query.get(name));
      if (!sessionId || !fileId || !token)
        throw new Refusal(400, 'sessionId, fileId and token are all needed.');
      const session = visits.get(address)?.session;
      if (session?.grant.sessionId !== sessionId)
        throw new Refusal(403, 'This address has no such transfer.');
      await session.upload(fileId, token, request);
    },
    cancel(address, sessionId) {
      const visit = visits.get(address);
      // Before a decision there is no id to give.
      if (!visit || (visit.session && visit.session.grant.sessionId !== sessionId)) return;
      leave(address, visit, visit.session?.failure() ?? stop('cancelled-there'));
    },
    async stop() {
      for (const [address, visit] of visits) leave(address, visit, stop('closed'));
      await Promise.all(farewells);
    },
  };
}
