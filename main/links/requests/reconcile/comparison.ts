import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { PaymentPath } from '../../../payments/payments';
import type { Link } from '../../link';
import { EncodedEnvelope, type InboundQueue } from '../../transport/inbound-queue';
import type { Outbox } from '../../transport/outbox';
import { latestEvent, upToDate } from '../request-payments';
import { RECENT_REQUESTS, type RequestStore } from '../request-store';
import type { ResponseChecker } from '../response-checker';
import { Report, reportOf } from '../state/report';
import type { Request } from '../state/request';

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
  /** The state of the link's requests here. `room` is for the bytes of the requests that the other side wants. */
  describe(link: Link, reply?: { theirs: Comparison; wanted: string[]; room: number }): Comparison;
  /** Takes over what the other side said at `saidAt`, and returns the identifiers that this wallet lacks. */
  merge(link: Link, theirs: Comparison, saidAt: number): Promise<string[]>;
}

interface Uses {
  requests: RequestStore;
  payments: Pick<PaymentPath, 'byKey'>;
  outbox: Pick<Outbox, 'isUnsent'>;
  inbound: Pick<InboundQueue, 'noteReport' | 'receive'>;
  checker: Pick<ResponseChecker, 'applyReport'>;
  isRunning: () => boolean;
}

export function createComparer({ requests, payments, outbox, inbound, checker, isRunning }: Uses): Comparer {
  function requireRunning(): void {
    if (!isRunning()) throw new AppError('try-later', msg('links.error.envelopeNotTaken'));
  }

  const counterpartOf = (link: Link, { identifier, direction }: Entry): Request | undefined =>
    requests.byIdentifier(link.id, direction === 'in' ? 'out' : 'in', identifier)[0];

  /** A request that has not left yet is the outbox's to send, in its turn among the messages. */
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
        const request = upToDate(stored, payments);
        const { id, identifier, direction } = request;
        const resendable = hasLeft(request) && link.state === 'linked' && requests.hasEnvelope(id);
        const entry = { identifier, direction, report: reportOf(request, Date.now()), resendable };
        const wire = resendable && reply?.theirs.wanted.includes(identifier) && requests.envelopeOf(id);
        if (!wire || wire.length > room) return entry;
        room -= wire.length;
        return { ...entry, envelope: Buffer.from(wire).toString('base64') };
      });
      return { link: link.ownKey, entries, wanted: reply?.wanted ?? [] };
    },

    async merge(link, { entries }, saidAt) {
      const isLinked = link.state === 'linked';
      const wanted: string[] = [];
      for (const entry of entries) {
        requireRunning();
        const { identifier, report, resendable, envelope } = entry;
        // Nothing waits on a link that has ended, whatever the other side still thinks.
        if (!isLinked && report.state === 'waiting') continue;
        const request = counterpartOf(link, entry);
        const quiet = entry.direction === 'in' || report.state !== 'waiting';
        const heard = { report, now: saidAt };
        if (request?.direction === 'out') await checker.applyReport(request, report);
        else if (request)
          requests.apply(request, latestEvent(request, payments), { type: 'reported', ...heard });
        else if (envelope) await inbound.receive(Buffer.from(envelope, 'base64'), { report: heard, quiet });
        else if (!inbound.noteReport(link, identifier, heard) && resendable && isLinked)
          wanted.push(identifier);
      }
      requireRunning();
      return wanted;
    },
  };
}
