import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import type { Channels } from '../../../peers/channels';
import { createRateLimit } from '../../../support/rate-limit';
import type { Job } from '../../../support/scheduler';
import { MINUTE, SECOND, within } from '../../durations';
import type { Link } from '../../link';
import type { LinkStore } from '../../link-store';
import type { DeviceFinder } from '../../transport/device-finder';
import type { RequestStore } from '../request-store';
import type { Request } from '../state/request';
import { Comparison, type Comparer } from './comparison';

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

interface Uses {
  links: Pick<LinkStore, 'all' | 'find'>;
  requests: Pick<RequestStore, 'onChange'>;
  channels: Pick<Channels, 'handle' | 'request'>;
  deviceFinder: Pick<DeviceFinder, 'distrust' | 'onFound' | 'provenNear' | 'search'>;
  comparer: Pick<Comparer, 'describe' | 'merge'>;
  isRunning: () => boolean;
}

export function createNearbyReconciler(
  { scheduler }: Pick<Context, 'scheduler'>,
  { links, requests, channels, deviceFinder, comparer, isRunning }: Uses,
): NearbyReconciler {
  const rate = createRateLimit({ count: FRAMES_A_MINUTE, perMs: MINUTE });
  const jobs = new Map<string, Job>();

  async function compare(link: Link, deviceId: string): Promise<void> {
    let ours = comparer.describe(link);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const reply = await channels.request(deviceId, FRAME, ours).catch((error: unknown) => {
        if (error instanceof AppError && error.cause === 'not-linked')
          deviceFinder.distrust(link.id, deviceId);
        throw error;
      });
      const theirs = Comparison.parse(reply);
      const wanted = await comparer.merge(link, theirs, Date.now());
      if (wanted.length + theirs.wanted.length === 0) return;
      ours = comparer.describe(link, { theirs, wanted, room: MAX_ENCLOSED_BYTES });
    }
  }

  async function compareWithAll(linkId: string): Promise<boolean> {
    const link = isRunning() ? links.find(linkId) : undefined;
    const attempts = link ? deviceFinder.provenNear(link).map((deviceId) => compare(link, deviceId)) : [];
    return (await Promise.allSettled(attempts)).every(({ status }) => status === 'fulfilled');
  }

  function addJob(linkId: string): Job {
    let retry = FIRST_RETRY;
    return scheduler.add('Reconciling requests', async () => {
      const isDone = await compareWithAll(linkId);
      retry = isDone ? FIRST_RETRY : Math.min(retry * 2, LONGEST_RETRY);
      return isDone ? undefined : retry;
    });
  }

  function reconcileSoon(linkId: string): void {
    if (!jobs.has(linkId)) jobs.set(linkId, addJob(linkId));
    jobs.get(linkId)?.wake();
  }

  channels.handle(FRAME, Comparison, async (deviceId, theirs) => {
    if (!isRunning() || !rate.take(deviceId))
      throw new AppError('try-later', msg('links.error.envelopeNotTaken'));
    const link = links
      .all()
      .find((one) => one.peerKey === theirs.link && deviceFinder.provenNear(one).includes(deviceId));
    if (!link) throw new AppError('not-linked', msg('links.error.notLinked'));
    const wanted = await comparer.merge(link, theirs, Date.now());
    return comparer.describe(link, { theirs, wanted, room: MAX_ENCLOSED_BYTES });
  });

  const newsIn = (request: Request | undefined): string =>
    JSON.stringify(request && [request.status, request.direction === 'out' && request.delivered]);
  requests.onChange((request, before) => newsIn(request) !== newsIn(before) && reconcileSoon(request.linkId));
  deviceFinder.onFound(reconcileSoon);

  return {
    refresh: () => links.all().forEach(({ id }) => reconcileSoon(id)),
    reconcile: (linkId) =>
      within(
        TIMEOUT,
        deviceFinder.search(linkId).then(() => compareWithAll(linkId)),
      ),
  };
}
