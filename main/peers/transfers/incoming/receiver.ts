import { createHash, randomUUID } from 'node:crypto';
import { transferTitle } from '../../../../shared/describe-transfer';
import { AppError, toFailure } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import type { LibraryService } from '../../../library/library';
import type { Devices } from '../../devices/devices';
import type { SharingSettings } from '../../settings';
import type { Content, Entry, IncomingOffer } from '../../sharing-protocol';
import {
  chosenIndexes,
  isSoundEntry,
  MAX_ENTRIES,
  summarise,
  summariseEntries,
  type OfferSummary,
} from '../entries';
import { inSlices } from '../slices';
import { stop } from '../stops';
import type { Attempt, TransferList } from '../transfer-list';
import { newTransfer, type IncomingTransfer, type OfferChoice, type StopReason } from '../transfer-record';
import type { Consent } from './consent';
import type { DownloadPaths, StoredFile } from './destination';
import { createReceivedFiles } from './received-files';

const EXPECT_MS = 120_000;

/** An accepted offer, as its protocol is asked to fetch it. */
export interface Delivery {
  entries: Entry[];
  wanted: number[];
  paths: DownloadPaths;
  signal: AbortSignal;
  /** For an offer that could not tell its size. */
  sized(bytes: number): void;
  resumedAt(bytes: number): void;
  progress(bytes: number): void;
  stored(files: StoredFile[]): void;
  /** A folder at the top of the offer. */
  folder(path: string): void;
}

interface Offer extends IncomingOffer {
  /** Only where the protocol can resume: the sender's id for the transfer. */
  offerId?: string;
  /** The sender goes on by itself, rather than at its user's word. */
  isAutomatic?: boolean;
}

export interface Receiver {
  /** Rejects when the offer is refused unasked. `outcome` says why it stopped, or nothing once it is stored. */
  admit(
    offer: Offer,
    fetch: (delivery: Delivery) => Promise<void>,
  ): Promise<{ outcome: Promise<StopReason | undefined> }>;
  /** The user asked for a project or for another attempt, so the offer that follows needs no second yes. */
  expect(deviceId: string, projectOrOfferId: string): void;
}

interface Uses {
  transfers: TransferList;
  devices: Pick<Devices, 'require' | 'remember'>;
  consent: Pick<Consent, 'reserve' | 'ask'>;
  settings: Pick<SharingSettings, 'folder' | 'collectingInto'>;
  library: Pick<LibraryService, 'importReceived' | 'recordFiles'>;
}

export function incomingId(deviceId: string, offerId: string): string {
  return createHash('sha256').update(`${deviceId}\n${offerId}`).digest('hex').slice(0, 32);
}

async function inspect(content: Content): Promise<OfferSummary> {
  const { entries, kind } = content;
  if (entries.length > MAX_ENTRIES || (kind === 'text') !== (entries.length === 0)) throw stop('bad-offer');
  for await (const slice of inSlices(entries)) if (!slice.every(isSoundEntry)) throw stop('bad-offer');
  return summarise(content);
}

export function createReceiver(
  { alerts, log }: Pick<Context, 'alerts' | 'log'>,
  { transfers, devices, consent, settings, library }: Uses,
): Receiver {
  const expected = new Map<string, number>();

  function wasExpected(deviceId: string, what: string | undefined): boolean {
    const until = expected.get(`${deviceId}\n${what}`) ?? -Infinity;
    expected.delete(`${deviceId}\n${what}`);
    return until > performance.now();
  }

  /** The user's yes, where it was given beforehand. */
  function priorConsent(
    { deviceId, offerId }: Offer,
    summary: OfferSummary,
    earlier?: IncomingTransfer,
  ): OfferChoice | undefined {
    const collecting = settings.collectingInto();
    const wasRetried = wasExpected(deviceId, offerId);
    if (earlier?.accepted && earlier.digest === summary.digest) {
      const isSameFolder = collecting === undefined || collecting === earlier.receiving.into;
      if (isSameFolder && (wasRetried || earlier.state === 'interrupted')) return earlier.receiving;
    }
    if (summary.project && wasExpected(deviceId, summary.project.id))
      return { skip: [], keep: [], into: null };
    const { verified, autoAccept } = devices.require(deviceId);
    if (!verified || !autoAccept) return undefined;
    return { skip: [], keep: [], into: summary.project ? (collecting ?? null) : settings.folder() };
  }

  async function receive(
    content: Content,
    choice: OfferChoice,
    attempt: Attempt<IncomingTransfer>,
    fetch: (delivery: Delivery) => Promise<void>,
  ): Promise<void> {
    const { transfer, signal } = attempt;
    const wanted = await chosenIndexes(content.entries, choice);
    const taken = summariseEntries(content, wanted);
    if (transfer.receiving.into !== choice.into) await transfers.files.removePartialFiles(transfer);
    signal.throwIfAborted();
    devices.remember(transfer.deviceId);
    const receiving = { ...choice, offerId: transfer.receiving.offerId };
    attempt.moveTo('active', { ...taken, receiving, accepted: true });

    const receivedFiles = createReceivedFiles({ transfer, stamps: content.stamps, library, log });
    try {
      await fetch({
        entries: content.entries,
        wanted,
        signal,
        paths: transfers.files.pathsOf(transfer),
        sized: (bytes) => (transfer.bytes ??= bytes),
        resumedAt: (bytes) => Object.assign(transfer, { bytesResumed: bytes, bytesDone: bytes }),
        progress: (bytes) => attempt.progress(bytes),
        stored: (files) => receivedFiles.add(files),
        folder: (path) => (transfer.path = path),
      });
    } finally {
      await receivedFiles.recorded();
    }
    await receivedFiles.importProject(signal);
  }

  async function admit(
    offer: Offer,
    fetch: (delivery: Delivery) => Promise<void>,
  ): ReturnType<Receiver['admit']> {
    const { deviceId, content, offerId, signal } = offer;
    const summary = await inspect(content);
    const { name: deviceName, blocked } = devices.require(deviceId);
    if (blocked) throw stop('blocked');
    const id = incomingId(deviceId, offerId ?? randomUUID());
    // The sender has given up on an attempt that this side still waits on.
    transfers.stop(id, stop('connection-lost'));
    const found = transfers.find(id);
    const earlier = found?.direction === 'in' ? found : undefined;
    // The receipt was lost on its way. Files that a user sends again may have been deleted since, so are looked for.
    const mayRepeatReceipt = offer.isAutomatic === true || content.kind === 'text';
    if (mayRepeatReceipt && earlier?.state === 'done' && earlier.digest === summary.digest)
      return { outcome: Promise.resolve(undefined) };
    if (offer.isAutomatic && (earlier?.state === 'cancelled' || earlier?.state === 'declined'))
      return { outcome: Promise.resolve(earlier.reason) };

    const consented = priorConsent(offer, summary, earlier);
    const isRateLimited = settings.collectingInto() === undefined;
    const release = consented
      ? undefined
      : consent.reserve(id, { deviceId, entries: content.entries }, { isRateLimited });
    const transfer: IncomingTransfer = {
      ...newTransfer({
        ...summary,
        id,
        deviceId,
        deviceName,
        resumable: offerId !== undefined,
        sourceChanged: earlier !== undefined && earlier.accepted && earlier.digest !== summary.digest,
        accepted: consented !== undefined && consented === earlier?.receiving,
      }),
      direction: 'in',
      receiving: earlier?.receiving ?? { offerId: offerId ?? '', skip: [], keep: [], into: null },
    };

    const outcome = transfers.attempt(transfer, async (attempt) => {
      const withdraw = (): void => {
        const { code, reason } = toFailure(signal.reason);
        if (transfers.find(id) === attempt.transfer) transfers.stop(id, new AppError(code, reason));
      };
      signal.throwIfAborted();
      signal.addEventListener('abort', withdraw, { signal: attempt.signal });
      if (!consented) attempt.moveTo('waiting');
      const choice = consented ?? (await consent.ask(attempt.transfer, attempt.signal));
      await receive(content, choice, attempt, fetch);
      if (consented && !earlier) {
        const title = msg('sharing.received', { deviceName });
        alerts.notify({ title, body: transferTitle(summary), target: { screen: 'nearby' } });
      }
    });
    return { outcome: outcome.finally(release) };
  }

  return {
    admit,
    expect: (deviceId, what) => expected.set(`${deviceId}\n${what}`, performance.now() + EXPECT_MS),
  };
}
