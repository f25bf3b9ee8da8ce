import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { createRateLimit } from '../../../support/rate-limit';
import { MINUTE, SECOND, within } from '../../durations';
import type { Link } from '../../link-store';
import type { DeviceFinder } from '../../transport/device-finder';
import { Comparison, type Comparer } from './comparison';
import type { Desk } from '../request-view';
import type { Request } from '../state/request';

const FRAME = 'wallet-requests';
/** Well within a frame, beside the reports. */
const MAX_ENCLOSED_BYTES = 300_000;
const MAX_ROUNDS = 20;
const FRAMES_A_MINUTE = 600;
const FIRST_RETRY = SECOND;
const LONGEST_RETRY = 5 * MINUTE;
/** A draft waits this long for an asker who is near, and then relies on the ledger. */
const TIMEOUT = 5 * SECOND;

/** Linked Satchels that are near tell each other how their requests stand. It works while either is locked. */
export interface NearbyReconciler {
  /** Resolves once every near copy of that link's wallet has been heard, or has had its time. */
  reconcile(linkId: string): Promise<void>;
  refresh(): void;
}

export function createNearbyReconciler(
  desk: Desk,
  comparer: Comparer,
  meetings: DeviceFinder,
): NearbyReconciler {
  const { requests, links, chores } = desk;
  const { channels } = desk.peers;
  const rate = createRateLimit({ count: FRAMES_A_MINUTE, perMs: MINUTE });
  const wakers = new Map<string, () => void>();

  async function compare(link: Link, deviceId: string): Promise<void> {
    let ours = comparer.describe(link);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const reply = await channels.request(deviceId, FRAME, ours).catch((error: unknown) => {
        if (error instanceof AppError && error.cause === 'not-linked') meetings.distrust(link.id, deviceId);
        throw error;
      });
      const theirs = Comparison.parse(reply);
      const wanted = await comparer.merge(link, theirs, Date.now());
      if (wanted.length + theirs.wanted.length === 0) return;
      ours = comparer.describe(link, { theirs, wanted, room: MAX_ENCLOSED_BYTES });
    }
  }

  async function compareWithAll(linkId: string): Promise<boolean> {
    const link = chores.isRunning() ? links.find(linkId) : undefined;
    const attempts = link ? meetings.provenNear(link).map((deviceId) => compare(link, deviceId)) : [];
    return (await Promise.allSettled(attempts)).every(({ status }) => status === 'fulfilled');
  }

  function wakerFor(linkId: string): () => void {
    let retry = FIRST_RETRY;
    return chores.add('Reconciling requests', async () => {
      const isDone = await compareWithAll(linkId);
      retry = isDone ? FIRST_RETRY : Math.min(retry * 2, LONGEST_RETRY);
      return isDone ? undefined : Date.now() + retry;
    });
  }

  function soon(linkId: string): void {
    if (!wakers.has(linkId)) wakers.set(linkId, wakerFor(linkId));
    wakers.get(linkId)?.();
  }

  channels.handle(FRAME, Comparison, async (deviceId, theirs) => {
    if (!chores.isRunning() || !rate.take(deviceId))
      throw new AppError('try-later', msg('links.error.envelopeNotTaken'));
    const link = links
      .all()
      .find((one) => one.peerKey === theirs.link && meetings.provenNear(one).includes(deviceId));
    if (!link) throw new AppError('not-linked', msg('links.error.notLinked'));
    const wanted = await comparer.merge(link, theirs, Date.now());
    return comparer.describe(link, { theirs, wanted, room: MAX_ENCLOSED_BYTES });
  });

  const newsIn = (request: Request | undefined): string =>
    JSON.stringify(request && [request.status, request.direction === 'out' && request.delivered]);
  requests.onChange((request, before) => newsIn(request) !== newsIn(before) && soon(request.linkId));
  meetings.onFound(soon);

  return {
    refresh: () => links.all().forEach(({ id }) => soon(id)),
    reconcile: (linkId) =>
      within(
        TIMEOUT,
        meetings.search(linkId).then(() => compareWithAll(linkId)),
      ),
  };
}
