import type { IncomingMessage, ServerResponse } from 'node:http';
import { AppError, errorCode } from '../../../../shared/errors';
import { readBody } from '../../../support/network/read-body';
import type { Content } from '../../sharing-protocol';
import { stop } from '../../transfers/stops';
import { peerFingerprint } from '../client';
import type { DeviceList } from '../devices/device-list';
import { tellCancelled, type LocalPeer } from '../devices/local-peer';
import { readOffer } from './read-offer';
import { Refusal } from '../serving/refusal';
import { openUploadSession, type UploadSession } from '../upload-session';
import { MAX_OFFER_BYTES, type Grant, type WireOffer } from '../wire';

const MAX_SENDERS = 8;
/** Without a deadline, an offer that trickles in would hold a sender's place for good. */
const READ_OFFER_MS = 60_000;

/** One offer, from its first byte to its end. Each address has at most one. */
interface OpenOffer {
  withdrawal: AbortController;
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
  if (error.code === 'bad-offer') return new Refusal(400, error.reason);
  if (error.code === 'too-many-offers')
    return new Refusal(409, 'Too many offers are waiting. Try again in a minute.');
  return error;
}

export function createReceiver(
  local: Pick<LocalPeer, 'host' | 'secureContext'>,
  devices: DeviceList,
): Receiver {
  const openOffers = new Map<string, OpenOffer>();
  const cancellations = new Set<Promise<void>>();

  function endOffer(address: string, open: OpenOffer, failure?: unknown): void {
    if (openOffers.get(address) !== open) return;
    openOffers.delete(address);
    if (failure) open.withdrawal.abort(failure);
  }

  async function decide(
    address: string,
    open: OpenOffer,
    request: IncomingMessage,
  ): Promise<Grant | undefined> {
    const fingerprint = peerFingerprint(request.socket);
    const deadline = setTimeout(() => request.socket.destroy(), READ_OFFER_MS);
    const bytes = await readBody(request, MAX_OFFER_BYTES).finally(() => clearTimeout(deadline));
    if (!bytes) throw new Refusal(400, `The offer is larger than ${MAX_OFFER_BYTES / 1e6} MB.`);
    const offer = await readOffer(bytes);
    const sender = devices.identify(offer.device, { address, fingerprint });
    // A blocked device learns no more than one that was declined.
    if (devices.isBlocked(sender) || !devices.add(sender)) throw new Refusal(403, 'Declined.');

    // The request stays open for as long as the person takes.
    request.socket.setTimeout(0);
    const { signal } = open.withdrawal;
    const download = await local.host.offer({ deviceId: sender.id, content: contentOf(offer), signal });
    if (!download || download.signal.aborted) throw new Refusal(403, 'Declined.');
    if ('text' in offer || download.wanted.length === 0) return undefined;

    const session = openUploadSession({
      files: offer.files,
      download,
      onEnd: (why) => endOffer(address, open, why),
    });
    open.session = session;
    download.signal.addEventListener('abort', () => {
      endOffer(address, open);
      if (errorCode(download.signal.reason) === 'cancelled-there') return;
      const cancellation = tellCancelled(local.secureContext, sender.endpoint, session.grant.sessionId);
      cancellations.add(cancellation);
      void cancellation.finally(() => cancellations.delete(cancellation));
    });
    return session.grant;
  }

  return {
    hasOfferFrom: (address) => openOffers.has(address),
    async prepare(address, request, response) {
      if (openOffers.has(address) || openOffers.size >= MAX_SENDERS)
        throw new Refusal(409, 'Busy with another transfer.');
      const open: OpenOffer = { withdrawal: new AbortController() };
      openOffers.set(address, open);
      response.once(
        'close',
        () => response.writableFinished || endOffer(address, open, stop('cancelled-there')),
      );
      try {
        return await decide(address, open, request);
      } catch (error) {
        throw refusalFor(error);
      } finally {
        if (!open.session) endOffer(address, open);
      }
    },
    async upload(address, query, request) {
      const [sessionId, fileId, token] = ['sessionId', 'fileId', 'token'].map((name) => query.get(name));
      if (!sessionId || !fileId || !token)
        throw new Refusal(400, 'sessionId, fileId and token are all needed.');
      const session = openOffers.get(address)?.session;
      if (session?.grant.sessionId !== sessionId)
        throw new Refusal(403, 'This address has no such transfer.');
      await session.upload(fileId, token, request);
    },
    cancel(address, sessionId) {
      const open = openOffers.get(address);
      // Before a decision there is no id to give.
      if (!open || (open.session && open.session.grant.sessionId !== sessionId)) return;
      endOffer(address, open, open.session?.failure() ?? stop('cancelled-there'));
    },
    async stop() {
      for (const [address, open] of openOffers) endOffer(address, open, stop('closed'));
      await Promise.all(cancellations);
    },
  };
}
