import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { stateOf, type Link } from '../../link-store';
import { EncodedEnvelope, type InboundQueue } from '../../transport/inbound-queue';
import type { ResponseChecker } from '../response-checker';
import type { Desk } from '../request-view';
import { Report, reportOf } from '../state/report';
import type { Request } from '../state/request';
import { RECENT_REQUESTS } from '../request-store';

const MAX_ENTRIES = 1000;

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
export type Comparison = z.infer<typeof Comparison>;

/** One side's part in comparing a link's requests, whichever way the comparisons travel. */
export interface Comparer {
  /** How they stand here. `room` is for the bytes of the requests that the other side wants. */
  describe(link: Link, reply?: { theirs: Comparison; wanted: string[]; room: number }): Comparison;
  /** Takes over what the other side said at `saidAt`, and returns the identifiers that this wallet lacks. */
  merge(link: Link, theirs: Comparison, saidAt: number): Promise<string[]>;
}

interface Uses {
  reception: Pick<InboundQueue, 'receive' | 'noteReport'>;
  checking: Pick<ResponseChecker, 'applyReport'>;
}

export function createComparer(desk: Desk, { reception, checking }: Uses): Comparer {
  const { requests, outbox, chores } = desk;

  function requireRunning(): void {
    if (!chores.isRunning()) throw new AppError('try-later', msg('links.error.envelopeNotTaken'));
  }

  const counterpartOf = (link: Link, { identifier, direction }: Entry): Request | undefined =>
    requests.byIdentifier(link.id, direction === 'in' ? 'out' : 'in', identifier)[0];

  /** One that has not left yet is the outbox's to send, in its turn among the messages. */
  function hasLeft(request: Request): boolean {
    if (request.direction === 'in' || request.delivered) return true;
    return request.status.state === 'waiting' && !outbox.isUnsent(request.linkId, request.identifier);
  }

  return {
    describe(link, reply) {
      const listed = [
        ...(reply?.theirs.entries.flatMap((entry) => counterpartOf(link, entry) ?? []) ?? []),
        ...[...requests.open('in'), ...requests.open('out')].filter(({ linkId }) => linkId === link.id),
      ];
      const recent = requests.newest(RECENT_REQUESTS, link.id).reverse();
      const distinct = new Map([...recent, ...listed].map((request) => [request.id, request]));
      let room = reply?.room ?? 0;
      const entries = [...distinct.values()].slice(-MAX_ENTRIES).map((stored): Entry => {
        const request = desk.current(stored);
        const { id, identifier, direction } = request;
        const resendable = hasLeft(request) && stateOf(link) === 'linked' && requests.hasEnvelope(id);
        const entry = { identifier, direction, report: reportOf(request, Date.now()), resendable };
        const wire = resendable && reply?.theirs.wanted.includes(identifier) && requests.envelopeOf(id);
        if (!wire || wire.length > room) return entry;
        room -= wire.length;
        return { ...entry, envelope: Buffer.from(wire).toString('base64') };
      });
      return { link: link.ownKey, entries, wanted: reply?.wanted ?? [] };
    },

    async merge(link, { entries }, saidAt) {
      const isLinked = stateOf(link) === 'linked';
      const wanted: string[] = [];
      for (const entry of entries) {
        requireRunning();
        const { identifier, report, resendable, envelope } = entry;
        // Nothing waits on a link that has ended, whatever the other side still thinks.
        if (!isLinked && report.state === 'waiting') continue;
        const request = counterpartOf(link, entry);
        const quiet = entry.direction === 'in' || report.state !== 'waiting';
        const heard = { report, now: saidAt };
        if (request?.direction === 'out') await checking.applyReport(request, report);
        else if (request) requests.apply(request, ...desk.newsFor(request), { type: 'reported', ...heard });
        else if (envelope) await reception.receive(Buffer.from(envelope, 'base64'), { report: heard, quiet });
        else if (!reception.noteReport(link, identifier, heard) && resendable && isLinked)
          wanted.push(identifier);
      }
      requireRunning();
      return wanted;
    },
  };
}
