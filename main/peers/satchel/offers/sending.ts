import { randomBytes } from 'node:crypto';
import { toFailure } from '../../../../shared/errors';
import type { Certificate } from '../../certificate';
import type { Outgoing } from '../../sharing-protocol';
import { totalsOf } from '../../transfers/entries';
import { ANSWER_MS } from '../../transfers/incoming/consent';
import { stop } from '../../transfers/stops';
import type { Channel } from '../channels/channel';
import type { ChannelRouter } from '../channels/router';
import { STALL_MS } from '../download/jobs';
import type { Thread, Threads } from '../download/thread';
import { TOKEN_BYTES } from '../download/wire';
import { DOWNLOAD_PORTS } from '../ports';
import {
  AboutOffer,
  DownloadRequest,
  explainRefusal,
  MAX_PAGE_ENTRIES,
  toListedProject,
  toWireEntry,
} from './messages';
import { openOfferSession, whenAborted, type OfferSession } from './offer-session';

/** A character takes six bytes at most in JSON, and a frame holds 1 MiB. */
const MAX_PAGE_CHARACTERS = 120_000;
/** Time for a slow disk to sync a large file, or for a large import. */
const RECEIPT_MS = 10 * 60_000;

interface OpenOffer {
  outgoing: Outgoing;
  session: OfferSession;
  thread?: Thread;
  stored(): void;
  fail(error: unknown): void;
  /** Replaces the deadline; without arguments there is none. */
  expectWithin(ms?: number, code?: 'expired' | 'no-answer'): void;
}

export interface Sending {
  send(outgoing: Outgoing): Promise<void>;
  sessionOf(deviceId: string, offerId: string): OfferSession | undefined;
}

async function sendEntries(channel: Channel, { id, content: { entries }, signal }: Outgoing): Promise<void> {
  for (let first = 0; first < entries.length;) {
    signal.throwIfAborted();
    let characters = 0;
    const page = entries
      .slice(first, first + MAX_PAGE_ENTRIES)
      .filter(({ path }) => (characters += path.length) <= MAX_PAGE_CHARACTERS);
    await channel.request('offer-entries', { offer_id: id, first, entries: page.map(toWireEntry) });
    first += page.length;
  }
}

async function announce(channel: Channel, outgoing: Outgoing): Promise<unknown> {
  const { content, signal } = outgoing;
  const common = { offer_id: outgoing.id, automatic: outgoing.isAutomatic };
  if (content.kind === 'text') return channel.request('alert-text', { ...common, text: content.text });
  if (content.kind === 'files') {
    await sendEntries(channel, outgoing);
    signal.throwIfAborted();
    const stamps = Object.entries(content.stamps ?? {});
    return channel.request('alert-files', { ...common, count: content.entries.length, stamps });
  }
  const { project, entries } = content;
  return channel.request('alert-target-translation', {
    ...common,
    ...toListedProject(project),
    size: entries[0]?.size,
    sha256: entries[0]?.sha256,
  });
}

/** The sender's half of our own protocol. */
export function createSending(
  router: ChannelRouter,
  threads: Threads,
  loadIdentity: () => Promise<Certificate>,
): Sending {
  const open = new Map<string, OpenOffer>();

  function offerTo(deviceId: string, offerId: string | undefined): OpenOffer | undefined {
    const offer = open.get(offerId ?? '');
    return offer?.outgoing.deviceId === deviceId ? offer : undefined;
  }

  async function openDownload(channel: Channel, { offer_id }: { offer_id?: string }): Promise<object> {
    const identity = await loadIdentity();
    const offer = offerTo(channel.deviceId, offer_id);
    if (!offer || offer.thread || offer.outgoing.content.kind === 'text') throw stop('not-offered');
    const { outgoing, session } = offer;
    const { entries } = outgoing.content;
    const token = randomBytes(TOKEN_BYTES);
    const job = { identity, deviceId: channel.deviceId, host: channel.localAddress, stallMs: STALL_MS };
    offer.expectWithin();
    const port = await new Promise<number>((resolve, reject) => {
      offer.thread = threads.start(
        { ...job, role: 'serve', token, ports: [...DOWNLOAD_PORTS, 0] },
        entries,
        (report) => {
          if (report.type === 'listening') resolve(report.port);
          else if (report.type === 'accepted') outgoing.accepted(report.indexes, report.bytesResumed);
          else if (report.type === 'progress') outgoing.progress(report.bytes);
        },
      );
      offer.thread.finished
        .then(
          () => offer.expectWithin(RECEIPT_MS, 'no-answer'),
          (error: unknown) => session.explain(error),
        )
        .catch((error: Error) => {
          offer.fail(error);
          reject(error);
        });
    });
    return { port, name: entries[0]?.path, size: totalsOf(entries).bytes, token: token.toString('hex') };
  }

  router.handle('target-translation', DownloadRequest, openDownload);
  router.handle('files', DownloadRequest, openDownload);
  router.handle('offer-receipt', AboutOffer, ({ deviceId }, { offer_id }) =>
    offerTo(deviceId, offer_id)?.stored(),
  );

  async function send(outgoing: Outgoing): Promise<void> {
    const session = openOfferSession(router.channelTo(outgoing.deviceId), outgoing.id);
    let deadline: NodeJS.Timeout | undefined;
    const receipt = new Promise<void>((stored, fail) => {
      function expectWithin(ms?: number, code: 'expired' | 'no-answer' = 'expired'): void {
        clearTimeout(deadline);
        if (ms) deadline = setTimeout(() => fail(stop(code)), ms).unref();
      }
      open.set(outgoing.id, { outgoing, session, stored, fail, expectWithin });
      expectWithin(ANSWER_MS);
      announce(session.channel, outgoing).catch(explainRefusal).catch(fail);
    });
    try {
      await Promise.race([receipt, whenAborted(outgoing.signal), whenAborted(session.signal)]);
    } catch (error) {
      session.tellStop(toFailure(error).code, 'failed');
      throw error;
    } finally {
      const thread = open.get(outgoing.id)?.thread;
      open.delete(outgoing.id);
      clearTimeout(deadline);
      session.end();
      await thread?.end();
    }
  }

  return { send, sessionOf: (deviceId, offerId) => offerTo(deviceId, offerId)?.session };
}
