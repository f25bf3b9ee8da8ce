import pLimit from 'p-limit';
import type { z } from 'zod';
import { safeFileName } from '../../../support/file-names';
import { fs } from '../../../support/files';
import type { Certificate } from '../../certificate';
import type { Content, Entry } from '../../sharing-protocol';
import { MAX_ENTRIES, MAX_PATH_TOTAL } from '../../transfers/entries';
import { incomingId, type Delivery, type Receiver } from '../../transfers/incoming/receiver';
import { stop } from '../../transfers/stops';
import type { Channel } from '../channels/channel';
import { parseMessage, type ChannelRouter } from '../channels/router';
import { STALL_MS } from '../download/jobs';
import type { Threads } from '../download/thread';
import * as messages from './messages';
import { openOfferSession, whenAborted, type OfferSession } from './offer-session';

const MAX_DOWNLOADS = 16;
const MAX_LISTINGS = 64;

/** The entries of an offer whose alert has not come yet. */
interface Listing {
  entries: Entry[];
  paths: Set<string>;
  characters: number;
  timer: NodeJS.Timeout;
}

export interface Receiving {
  sessionOf(deviceId: string, offerId: string): OfferSession | undefined;
}

/** The receiver's half of our own protocol. */
export function createReceiving(
  router: ChannelRouter,
  receiver: Pick<Receiver, 'admit'>,
  threads: Threads,
  loadIdentity: () => Promise<Certificate>,
): Receiving {
  const listings = new Map<string, Listing>();
  const sessions = new Map<string, OfferSession>();
  const limit = pLimit(MAX_DOWNLOADS);

  function takeListing(id: string): Listing | undefined {
    const listing = listings.get(id);
    clearTimeout(listing?.timer);
    listings.delete(id);
    return listing;
  }

  function addEntries({ deviceId }: Channel, page: z.infer<typeof messages.OfferEntries>): void {
    const id = incomingId(deviceId, page.offer_id);
    const earlier = takeListing(id);
    const listing =
      earlier && page.first > 0
        ? earlier
        : { entries: [] as Entry[], paths: new Set<string>(), characters: 0 };
    if (page.first !== listing.entries.length) throw stop('bad-offer');
    if (page.first === 0) threads.warmUp();
    for (const entry of page.entries) {
      listing.entries.push(messages.fromWireEntry(entry));
      listing.paths.add(entry.path);
      listing.characters += entry.path.length;
    }
    const { entries, paths, characters } = listing;
    if (entries.length > MAX_ENTRIES || characters > MAX_PATH_TOTAL || paths.size < entries.length)
      throw stop('bad-offer');
    const all = [...listings.values(), listing];
    if (
      all.length > MAX_LISTINGS ||
      all.reduce((sum, each) => sum + each.entries.length, 0) > 2 * MAX_ENTRIES ||
      all.reduce((sum, each) => sum + each.characters, 0) > 2 * MAX_PATH_TOTAL
    )
      throw stop('too-many-offers');
    listings.set(id, { ...listing, timer: setTimeout(takeListing, STALL_MS, id).unref() });
  }

  async function download(
    session: OfferSession,
    request: [type: string, context: object],
    delivery: Delivery,
  ): Promise<void> {
    const { channel } = session;
    const { entries, wanted, paths, signal } = delivery;
    const job = {
      identity: await loadIdentity(),
      deviceId: channel.deviceId,
      host: channel.remoteAddress,
      stallMs: STALL_MS,
    };
    signal.throwIfAborted();
    const mayHaveParts = fs.existsSync(paths.staging);
    let onReady = (): void => undefined;
    const thread = threads.start({ ...job, role: 'fetch', paths, wanted }, entries, (report) => {
      if (report.type === 'folder') delivery.folder(report.path);
      else if (report.type === 'ready') {
        delivery.resumedAt(report.bytesResumed);
        onReady();
      } else if (report.type === 'progress') {
        delivery.stored(report.stored);
        delivery.progress(report.bytes);
      }
    });

    async function fetchAll(): Promise<void> {
      // Hashing a large part can take longer than the sender keeps its port open.
      if (mayHaveParts) await new Promise<void>((resolve) => (onReady = resolve));
      const reply = await channel.request(...request).catch(messages.explainRefusal);
      const { port, token } = parseMessage(messages.DownloadReply, reply);
      thread.tell({ port, token: Buffer.from(token, 'hex') });
    }

    try {
      const finished = thread.finished.catch((error: unknown) => session.explain(error));
      await Promise.race([Promise.all([finished, fetchAll()]), whenAborted(signal)]);
    } finally {
      await thread.end();
    }
  }

  async function receive(
    channel: Channel,
    alert: { offer_id: string; automatic: boolean },
    content: Content,
  ): Promise<void> {
    const { deviceId } = channel;
    const { offer_id: offerId, automatic: isAutomatic } = alert;
    const id = incomingId(deviceId, offerId);
    const session = openOfferSession(channel, offerId);
    const request: [string, object] =
      content.kind === 'project'
        ? ['target-translation', { offer_id: offerId, target_translation_id: content.project.id }]
        : ['files', { offer_id: offerId }];
    let fallbackReason = 'not-stored';

    async function fetch(delivery: Delivery): Promise<void> {
      if (content.kind === 'text') return;
      await limit(download, session, request, delivery);
      fallbackReason = 'not-imported';
    }

    function forget(): void {
      session.end();
      if (sessions.get(id) === session) sessions.delete(id);
    }

    sessions.set(id, session);
    try {
      const { outcome } = await receiver.admit(
        { deviceId, content, offerId, isAutomatic, signal: session.signal },
        fetch,
      );
      void outcome
        .then((reason) => {
          // A newer attempt has taken over, and the sender would take this notice for that attempt's end.
          if (sessions.get(id) !== session) return;
          if (reason) session.tellStop(reason.code, fallbackReason);
          else session.tellStored();
        })
        .finally(forget);
    } catch (error) {
      forget();
      throw error;
    }
  }

  router.handle('offer-entries', messages.OfferEntries, addEntries);
  router.handle('alert-files', messages.AlertFiles, (channel, alert) => {
    const entries = takeListing(incomingId(channel.deviceId, alert.offer_id))?.entries;
    if (entries?.length !== alert.count) throw stop('bad-offer');
    return receive(channel, alert, { kind: 'files', entries, stamps: Object.fromEntries(alert.stamps) });
  });
  router.handle('alert-text', messages.AlertText, (channel, alert) =>
    receive(channel, alert, { kind: 'text', text: alert.text, entries: [] }),
  );
  router.handle('alert-target-translation', messages.AlertProject, (channel, alert) => {
    const project = messages.fromListedProject(alert);
    const entry = { path: safeFileName(`${project.id}.tstudio`), size: alert.size, sha256: alert.sha256 };
    return receive(channel, alert, { kind: 'project', project, entries: [entry] });
  });

  return { sessionOf: (deviceId, offerId) => sessions.get(incomingId(deviceId, offerId)) };
}
