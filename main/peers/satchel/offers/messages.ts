import { z } from 'zod';
import { AppError, errorCode } from '../../../../shared/errors';
import { MAX_TEXT_LENGTH } from '../../../../shared/sharing-limits';
import { cleanLabel } from '../../devices/names';
import type { Entry, OfferedProject } from '../../sharing-protocol';
import { MAX_STAMPS } from '../../transfers/entries';
import { stop, type StopCode } from '../../transfers/stops';

export const MAX_PAGE_ENTRIES = 1000;
export const MAX_LISTED_PROJECTS = 2000;
const MAX_LABEL_LENGTH = 128;

const Label = z.string().max(MAX_LABEL_LENGTH);
const OfferId = z.string().min(1).max(64);
const Size = z.number().int().min(0);

const WireEntry = z
  .object({
    path: z.string(),
    folder: z.boolean().optional(),
    size: Size,
    modified: z.number().optional(),
    revision: z.string().max(64).optional(),
    // Strict: an entry with a field that we do not know, such as a link's target, is not a plain file.
  })
  .strict();
type WireEntry = z.infer<typeof WireEntry>;

export const toWireEntry = ({ path, isFolder, size, modified, revision }: Entry): WireEntry => ({
  path,
  folder: isFolder,
  size: size ?? 0,
  modified,
  revision,
});

export const fromWireEntry = ({ path, folder, size, modified, revision }: WireEntry): Entry => ({
  path,
  isFolder: folder,
  size,
  modified,
  revision,
});

export const AboutOffer = z.object({ offer_id: OfferId });
const Alert = AboutOffer.extend({ automatic: z.boolean().default(false) });

const ListedProject = z.object({
  target_translation_id: z.string().min(1).max(256),
  package_version: z.number().int(),
  project_name: Label,
  target_language_name: Label,
  progress: z.number().min(0).max(1),
});

type ListedProject = z.infer<typeof ListedProject>;

export const toListedProject = (project: OfferedProject): ListedProject => ({
  target_translation_id: project.id,
  package_version: project.packageVersion,
  project_name: project.name.slice(0, MAX_LABEL_LENGTH),
  target_language_name: project.language.slice(0, MAX_LABEL_LENGTH),
  progress: project.progress ?? 0,
});

export const fromListedProject = (listed: ListedProject): OfferedProject => ({
  id: listed.target_translation_id,
  packageVersion: listed.package_version,
  name: cleanLabel(listed.project_name, MAX_LABEL_LENGTH),
  language: cleanLabel(listed.target_language_name, MAX_LABEL_LENGTH),
  progress: listed.progress,
});

export const OfferEntries = AboutOffer.extend({
  first: Size,
  entries: z.array(WireEntry).max(MAX_PAGE_ENTRIES),
});
export const AlertFiles = Alert.extend({
  count: Size,
  stamps: z
    .array(z.tuple([z.string(), z.string().max(4096)]))
    .max(MAX_STAMPS)
    .default([]),
});
export const AlertText = Alert.extend({ text: z.string().min(1).max(MAX_TEXT_LENGTH) });
export const AlertProject = Alert.extend({
  ...ListedProject.shape,
  size: Size,
  sha256: z.string().regex(/^[0-9a-f]{64}$/),
});
export const DownloadRequest = z.object({ offer_id: OfferId.optional() });
export const DownloadReply = z.object({
  port: z.number().int().min(1).max(65_535),
  token: z.string().regex(/^[0-9a-f]{64}$/),
});
export const OfferStop = AboutOffer.extend({ reason: z.string().max(64) });
export const OfferAgain = AboutOffer.extend({ automatic: z.boolean().default(false) });
export const OfferShared = ListedProject.pick({ target_translation_id: true });
export const ListRequest = z.object({
  preferred_source_language_ids: z.array(z.string().max(64)).max(32).default([]),
});
export const ListReply = z.object({ target_translations: z.array(ListedProject).max(MAX_LISTED_PROJECTS) });

const SAME_ON_BOTH_SIDES: StopCode[] = [
  'declined',
  'expired',
  'abandoned',
  'connection-lost',
  'no-answer',
  'stalled',
  'port-unreachable',
  'source-changed',
  'source-unreadable',
  'wrong-hash',
  'wrong-length',
  'stale-part',
  'bad-data',
  'wrong-device',
  'bad-offer',
  'too-many-offers',
  'not-offered',
  'not-stored',
  'not-imported',
];

/** What a reason on the wire means to the side that hears it. */
const REASONS = new Map<string, StopCode>([
  ['cancelled', 'cancelled-there'],
  ['disk-full', 'disk-full-there'],
  ['bad-message', 'bad-offer'],
  ...SAME_ON_BOTH_SIDES.map((code) => [code, code] as const),
]);

const OWN_REASONS = new Map([
  ['declined-here', 'declined'],
  ['blocked', 'declined'],
  ['no-room', 'disk-full'],
  ['closed', 'connection-lost'],
  ['not-found', 'source-changed'],
]);

/** The wire's word for why this side stopped. Only a code travels: each side has its own sentences. */
export function reasonFor(code: string, fallbackReason: string): string {
  return OWN_REASONS.get(code) ?? (REASONS.has(code) ? code : fallbackReason);
}

export function stopFor(reason: string): AppError {
  return stop(REASONS.get(reason) ?? 'failed-there');
}

/** Turns the refusal of a request into the reason that it gave. */
export function explainRefusal(error: unknown): never {
  throw error instanceof AppError && errorCode(error) === 'refused' ? stopFor(String(error.cause)) : error;
}
