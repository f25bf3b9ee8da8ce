import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { linksErrors } from '../../../shared/text/errors/links';
import { createRateLimit } from '../../support/rate-limit';
import { MINUTE, SECOND } from '../durations';
import { stateOf, type Link } from '../link-store';
import type { Meetings } from '../meetings';
import { EncodedEnvelope, type Reception } from '../reception';
import type { Checking } from './checking';
import type { Desk } from './desk';
import { Report, reportOf } from './report';
import type { Request } from './request';

const FRAME = 'wallet-requests';
/** Older ones are compared only while either side still has them open. */
const RECENT = 200;
const MAX_ENTRIES = 1000;
/** Well within a frame, beside the reports. */
const MAX_ENCLOSED_BYTES = 300_000;
const MAX_ROUNDS = 20;
const FRAMES_A_MINUTE = 600;
const RETRY = 5 * SECOND;
/** A draft waits this long for an asker who is near, and then relies on the ledger. */
const PATIENCE = 5 * SECOND;

const Identifier = z.string().max(128);
const Entry = z.object({
  identifier: Identifier,
  /** As the sender of the entry sees it. */
  direction: z.enum(['in', 'out']),
  report: Report,
  /** The sender can hand over the request itself, and does so here if it was wanted. */
  resendable: z.boolean(),
  envelope: EncodedEnvelope.optional(),
});
type Entry = z.infer<typeof Entry>;

/** The same both ways. An entry that cannot be read may be of a later release, and is passed over. */
export const Comparison = z.object({
  /** The sender's key of the link. */
  link: z.string().max(66),
  entries: z
    .array(Entry.nullable().catch(null))
    .max(MAX_ENTRIES)
    .transform((entries) => entries.filter((entry) => entry !== null)),
  wanted: z.array(Identifier).max(MAX_ENTRIES),
});
type Comparison = z.infer<typeof Comparison>;

/** Linked Satchels that are near tell each other how their requests stand. It works while either is locked. */
export interface Reconciling {
  /** Resolves once every near copy of that link's wallet has been heard, or has had its time. */
  now: (linkId: string) => Promise<void>;
  all(): void;
}

interface Uses {
  meetings: Meetings;
  reception: Pick<Reception, 'receive' | 'noteReport'>;
  checking: Pick<Checking, 'hear'>;
}

export function createReconciling(desk: Desk, { meetings, reception, checking }: Uses): Reconciling {
  const { requests, links, chores } = desk;
  const { channels } = desk.peers;
  const rate = createRateLimit({ count: FRAMES_A_MINUTE, perMs: MINUTE });
  const wakers = new Map<string, () => void>();

  function requireRunning(): void {
    if (!chores.isRunning()) throw new AppError('try-later', linksErrors.envelopeNotTaken);
  }

  const counterpartOf = (link: Link, { identifier, direction }: Entry): Request | undefined =>
    requests.byIdentifier(link.id, direction === 'in' ? 'out' : 'in', identifier)[0];

  function describe(link: Link, theirs: Comparison | undefined, wanted: string[]): Comparison {
    const listed = [
      ...(theirs?.entries.flatMap((entry) => counterpartOf(link, entry) ?? []) ?? []),
      ...[...requests.open('in'), ...requests.open('out')].filter(({ linkId }) => linkId === link.id),
    ];
    const recent = requests.newest(RECENT, link.id).reverse();
    const distinct = new Map([...recent, ...listed].map((request) => [request.id, request]));
    let room = MAX_ENCLOSED_BYTES;
    const entries = [...distinct.values()].slice(0, MAX_ENTRIES).map((stored): Entry => {
      const request = desk.current(stored);
      const { id, identifier, direction } = request;
      // One that has not been delivered is the outbox's to send, in its turn among the messages.
      const isOut = request.direction === 'in' || request.delivered;
      const resendable = isOut && stateOf(link) === 'linked' && requests.hasEnvelope(id);
      const wire =
        resendable && room > 0 && theirs?.wanted.includes(identifier) ? requests.envelopeOf(id) : undefined;
      room -= wire?.length ?? 0;
      const envelope = wire && Buffer.from(wire).toString('base64');
      return { identifier, direction, report: reportOf(request, Date.now()), resendable, envelope };
    });
    return { link: link.ownKey, entries, wanted };
  }

  /** Returns the identifiers of the requests that this wallet lacks. */
  async function absorb(link: Link, { entries }: Comparison): Promise<string[]> {
    const wanted: string[] = [];
    for (const entry of entries) {
      requireRunning();
      const { identifier, report, resendable, envelope } = entry;
      const request = counterpartOf(link, entry);
      if (request) {
        if (request.direction === 'out') await checking.hear(request, report);
        else requests.apply(request, ...desk.newsFor(request), { type: 'reported', report, now: Date.now() });
      } else if (envelope) await reception.receive(Buffer.from(envelope, 'base64'), { report });
      else if (!reception.noteReport(link, identifier, report) && resendable && stateOf(link) === 'linked')
        wanted.push(identifier);
    }
    requireRunning();
    return wanted;
  }

  async function compare(link: Link, deviceId: string): Promise<void> {
    let ours = describe(link, undefined, []);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const theirs = Comparison.parse(await channels.request(deviceId, FRAME, ours));
      const wanted = await absorb(link, theirs);
      if (wanted.length + theirs.wanted.length === 0) return;
      ours = describe(link, theirs, wanted);
    }
  }

  async function compareWithAll(linkId: string): Promise<boolean> {
    const link = chores.isRunning() ? links.find(linkId) : undefined;
    const attempts = link ? meetings.provenNear(link).map((deviceId) => compare(link, deviceId)) : [];
    return (await Promise.allSettled(attempts)).every(({ status }) => status === 'fulfilled');
  }

  function soon(linkId: string): void {
    const wake =
      wakers.get(linkId) ??
      chores.add('Reconciling requests', async () =>
        (await compareWithAll(linkId)) ? undefined : Date.now() + RETRY,
      );
    wakers.set(linkId, wake);
    wake();
  }

  channels.handle(FRAME, Comparison, async (deviceId, theirs) => {
    requireRunning();
    const link = links
      .all()
      .find((one) => one.peerKey === theirs.link && meetings.provenNear(one).includes(deviceId));
    if (!link) throw new AppError('not-linked', linksErrors.notLinked);
    if (!rate.take(deviceId)) throw new AppError('try-later', linksErrors.envelopeNotTaken);
    return describe(link, theirs, await absorb(link, theirs));
  });

  const newsIn = (request: Request | undefined): string =>
    JSON.stringify(request && [request.status, request.direction === 'out' && request.delivered]);
  requests.onChange((request, before) => newsIn(request) !== newsIn(before) && soon(request.linkId));
  meetings.onMeet(soon);

  return {
    all: () => links.all().forEach(({ id }) => soon(id)),
    now: (linkId) =>
      new Promise((resolve) => {
        const timer = setTimeout(resolve, PATIENCE).unref();
        void meetings
          .settled(linkId)
          .then(() => compareWithAll(linkId))
          .finally(() => (clearTimeout(timer), resolve()));
      }),
  };
}
