import { z } from 'zod';
import { ContentKind, ProjectSummary } from '../../../shared/contract/peers';
import { TextSchema } from '../../../shared/messages/schema';

/** Checked in one pass: `z.array` would stall the core over the 200,000 paths that a send may name. */
const Paths = z.custom<string[]>(
  (list) => Array.isArray(list) && list.every((path) => typeof path === 'string'),
);

/** The first release stored `message` in English. */
const StopReason = z.object({ code: z.string(), message: TextSchema });
export type StopReason = z.infer<typeof StopReason>;

/** What the user takes of an offer, and where to. A project without a folder goes to the library. */
const OfferChoice = z.object({ skip: Paths, keep: Paths, into: z.string().nullable() });
export type OfferChoice = z.infer<typeof OfferChoice>;

/** `TransferView` explains the fields that it shares with this. */
const Details = z.object({
  id: z.string(),
  deviceId: z.string(),
  deviceName: z.string(),
  kind: ContentKind,
  title: z.string(),
  items: z.number(),
  text: z.string().nullable(),
  project: ProjectSummary.nullable(),
  accepted: z.boolean(),
  files: z.number(),
  bytes: z.number().nullable(),
  bytesDone: z.number(),
  bytesResumed: z.number(),
  leftOut: z.number(),
  sourceChanged: z.boolean(),
  path: z.string().nullable(),
  startedAt: z.number(),
  /** The protocol can go on after an interruption, and lets the receiver ask for another attempt. */
  resumable: z.boolean(),
  /** Of the entries that were last offered. */
  digest: z.string(),
});
export type TransferDetails = z.infer<typeof Details>;

const Running = z.object({ state: z.enum(['preparing', 'waiting', 'active']), reason: z.null() });
const Done = z.object({ state: z.literal('done'), reason: z.null() });
const Stopped = z.object({
  state: z.enum(['interrupted', 'declined', 'cancelled', 'failed']),
  reason: StopReason,
});
export type StoppedState = z.infer<typeof Stopped>['state'];
export type TransferStatus = z.infer<typeof Running | typeof Done | typeof Stopped>;

const Incoming = Details.extend({
  direction: z.literal('in'),
  /** `offerId` is the sender's id for the transfer. */
  receiving: OfferChoice.extend({ offerId: z.string() }),
});

const Outgoing = Details.extend({ direction: z.literal('out') });

/** Keeps what the user asked to send, for another attempt. */
const Unsent = Outgoing.extend({
  sending: z.object({
    content: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('files'), paths: Paths }),
      z.object({ kind: z.literal('text'), text: z.string() }),
      z.object({ kind: z.literal('project'), projectId: z.string() }),
    ]),
    /** Equal for two sends of the same content to the same device. */
    key: z.string(),
    /** The other side asked for it, which needs the project to be shared. */
    wasPulled: z.boolean(),
  }),
});

/** A transfer as it is stored. Its entries are not: the sender lists them again for each attempt. */
export const TransferRecord = z.discriminatedUnion('direction', [
  z.discriminatedUnion('state', [
    Incoming.extend(Running.shape),
    Incoming.extend(Stopped.shape),
    Incoming.extend(Done.shape),
  ]),
  z.discriminatedUnion('state', [
    Unsent.extend(Running.shape),
    Unsent.extend(Stopped.shape),
    Outgoing.extend(Done.shape),
  ]),
]);
export type TransferRecord = z.infer<typeof TransferRecord>;
export type IncomingTransfer = Extract<TransferRecord, { direction: 'in' }>;
export type UnfinishedSend = Extract<TransferRecord, { sending: object }>;

export const isUnfinishedSend = (transfer: TransferRecord): transfer is UnfinishedSend =>
  transfer.direction === 'out' && transfer.state !== 'done';

/** What a transfer in either direction begins with. */
export function newTransfer(
  details: Pick<TransferDetails, 'id' | 'deviceId' | 'deviceName' | 'kind' | 'resumable'> &
    Partial<TransferDetails>,
): TransferDetails & z.infer<typeof Running> {
  return {
    state: 'preparing',
    reason: null,
    title: '',
    items: 0,
    text: null,
    project: null,
    accepted: false,
    files: 0,
    bytes: null,
    bytesDone: 0,
    bytesResumed: 0,
    leftOut: 0,
    sourceChanged: false,
    path: null,
    startedAt: Date.now(),
    digest: '',
    ...details,
  };
}
