import { z } from 'zod';
import { MAX_TEXT_LENGTH } from '../sharing-limits';
import { call, FilePath, Id, nothing, Words } from './define';
import { ContentKind, OfferedProjectView } from './peers';

const TransferRef = z.object({ id: Id });
const Pin = z.string().min(1).max(64).optional();

/** An interrupted transfer goes on by itself when the devices meet again; a failed one waits for Retry. */
export const TransferState = z.enum([
  'preparing',
  'waiting',
  'active',
  'interrupted',
  'done',
  'declined',
  'cancelled',
  'failed',
]);
export type TransferState = z.infer<typeof TransferState>;

export const TransferView = z.object({
  id: Id,
  direction: z.enum(['in', 'out']),
  deviceId: Id,
  deviceName: z.string(),
  kind: ContentKind,
  /** The project's name, or the first file or folder at the top of the offer. */
  title: z.string(),
  /** How many files and folders lie at the top of the offer. */
  items: z.number(),
  text: z.string().nullable(),
  project: OfferedProjectView.nullable(),
  state: TransferState,
  /** The receiver said yes, in this attempt or an earlier one. */
  accepted: z.boolean(),
  /** Why the transfer stopped. */
  reason: z.object({ code: z.string(), message: Words }).nullable(),
  /** What was offered; once accepted, the part that was taken. */
  files: z.number(),
  /** Null while the sender has not said. */
  bytes: z.number().nullable(),
  bytesDone: z.number(),
  /** What was there already when the latest attempt began. */
  bytesResumed: z.number(),
  bytesPerSecond: z.number().nullable(),
  /** Links and special files, which are never sent. */
  leftOut: z.number(),
  /** The source differs from what an earlier attempt offered. */
  sourceChanged: z.boolean(),
  canRetry: z.boolean(),
  /** What "show in folder" shows. */
  path: z.string().nullable(),
  startedAt: z.number(),
});
export type TransferView = z.infer<typeof TransferView>;
export type TransferData = z.input<typeof TransferView>;

export const SendContent = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('files'), paths: z.array(FilePath).min(1).max(200_000) }),
  z.object({ kind: z.literal('text'), text: z.string().min(1).max(MAX_TEXT_LENGTH) }),
  z.object({ kind: z.literal('project'), projectId: Id }),
]);
export type SendContent = z.infer<typeof SendContent>;

const OfferItem = z.object({
  path: z.string(),
  name: z.string(),
  isFolder: z.boolean(),
  files: z.number(),
  bytes: z.number(),
});
export type OfferItem = z.infer<typeof OfferItem>;

const Marked = z.array(z.string().max(4096)).max(10_000).default([]);
/** `skip` and `keep` are a `Selection`. */
const Choice = TransferRef.extend({ skip: Marked, keep: Marked, into: FilePath.optional() });

export const transfersCalls = {
  /** The transfers that have not ended, then the rest; newest first. */
  'transfers.list': call(
    z.object({ limit: z.number().int().min(1).max(1000).default(50), deviceId: Id.optional() }).prefault({}),
    z.array(TransferView),
  ),
  'transfers.get': call(TransferRef, TransferView),
  'transfers.activity': call(nothing, z.object({ active: z.number(), fraction: z.number().nullable() })),
  /** One transfer for each device. Sending the same paths again goes on with an unfinished one. */
  'transfers.send': call(
    z.object({ deviceIds: z.array(Id).min(1).max(64), content: SendContent, pin: Pin }),
    z.array(TransferView),
  ),
  /** Fetches a project that the device shares. */
  'transfers.pull': call(z.object({ deviceId: Id, projectId: Id }), nothing),
  /** One folder of an offer that waits for an answer. */
  'transfers.browse': call(
    TransferRef.extend({
      folder: z.string().max(4096).default(''),
      limit: z.number().int().min(1).max(5000).default(200),
    }),
    z.object({ items: z.array(OfferItem), total: z.number() }),
  ),
  /** What accepting would take, and whether it fits. */
  'transfers.plan': call(
    Choice,
    z.object({
      entries: z.number(),
      files: z.number(),
      bytes: z.number(),
      into: z.string(),
      missingBytes: z.number(),
    }),
  ),
  /** A project goes to the library, unless `into` asks for it as a file. */
  'transfers.accept': call(Choice, nothing),
  'transfers.decline': call(TransferRef, nothing),
  'transfers.cancel': call(TransferRef, nothing),
  'transfers.retry': call(TransferRef.extend({ pin: Pin }), nothing),
  /** Removes one stopped transfer from the history, or all that have ended. Received files stay. */
  'transfers.clear': call(z.object({ id: Id.optional() }), nothing),
  /** For the next 15 seconds, what is received goes into this folder. `satchel receive` renews it; null ends it. */
  'transfers.collect': call(z.object({ into: FilePath }).nullable(), nothing),
  /** Files are about to be sent or received: what is slow to start may start now. */
  'transfers.warmUp': call(nothing, nothing),
};

export const transfersEvents = {
  'transfers.changed': nothing,
  /** A transfer entered another state. Its reason is in English, for the command line. */
  'transfers.moved': TransferView,
};
