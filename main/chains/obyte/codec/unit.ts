import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';
import { fault } from '../../../../shared/parse';
import { isRecord, jsonString, omit, sha256, sourceHash, sourceString } from './canonical';

/** The id of the network's own currency. */
export const BYTES = 'base';

export const Hash = z
  .string()
  .regex(/^[A-Za-z0-9+/]{42}[AEIMQUYcgkosw048]=$/, fault('obyte.fieldFault.expectedHash'));
export const AddressText = z.string().regex(/^[A-Z2-7]{32}$/, fault('obyte.fieldFault.expectedAddress'));
export const Whole = z.int().nonnegative();
/** A Unix time before the year 2200. */
export const Seconds = Whole.max(7_258_118_400);

// Loose throughout: a field that we do not know is still part of the hash.
const UnitMessage = z.looseObject({
  app: z.string(),
  payload_location: z.string(),
  payload_hash: z.string(),
  payload: z.unknown().optional(),
});
export type UnitMessage = z.infer<typeof UnitMessage>;

const Author = z.looseObject({
  address: AddressText,
  definition: z.unknown().optional(),
  authentifiers: z.record(z.string(), z.string()).optional(),
});

export const Unit = z.looseObject({
  unit: Hash,
  version: z.string(),
  alt: z.string(),
  timestamp: Whole.optional(),
  authors: z.array(Author).min(1).max(16),
  messages: z.array(UnitMessage).max(128).optional(),
  parent_units: z.array(Hash).max(16).optional(),
  last_ball: Hash.optional(),
  last_ball_unit: Hash.optional(),
  content_hash: Hash.optional(),
  headers_commission: Whole.nullish(),
  payload_commission: Whole.nullish(),
  oversize_fee: Whole.nullish(),
  tps_fee: Whole.optional(),
  main_chain_index: Whole.nullish(),
});
export type Unit = z.infer<typeof Unit>;

export const Joint = z.looseObject({
  unit: Unit,
  ball: Hash.nullish(),
  skiplist_units: z.array(Hash).max(16).optional(),
});
export type Joint = z.infer<typeof Joint>;

export const Ball = z.object({
  ball: Hash,
  unit: Hash,
  parent_balls: z.array(Hash).optional(),
  skiplist_balls: z.array(Hash).optional(),
  is_nonserial: z.boolean().optional(),
});
export type Ball = z.infer<typeof Ball>;

export const UNHASHED_FIELDS = [
  'unit',
  'headers_commission',
  'payload_commission',
  'oversize_fee',
  'actual_tps_fee',
  'main_chain_index',
];

/** Version 1.0 hashes in the older form, and leaves its timestamp out. */
export function isFirstVersion(unit: Pick<Unit, 'version'>): boolean {
  return unit.version.startsWith('1.0');
}

function digest(unit: Unit, value: unknown): Buffer {
  return sha256(isFirstVersion(unit) ? sourceString(value) : jsonString(value));
}

function hashedFields(unit: Unit): Record<string, unknown> {
  const fields = omit(unit, isFirstVersion(unit) ? [...UNHASHED_FIELDS, 'timestamp'] : UNHASHED_FIELDS);
  if (unit.messages) fields.messages = unit.messages.map((each) => omit(each, ['payload', 'payload_uri']));
  return fields;
}

export function hashToSign(unit: Unit): Buffer {
  const authors = unit.authors.map((author) => omit(author, ['authentifiers']));
  return digest(unit, { ...hashedFields(unit), authors });
}

const KEPT_WHEN_VOIDED = [
  'version',
  'alt',
  'timestamp',
  'witness_list_unit',
  'witnesses',
  'parent_units',
  'last_ball',
  'last_ball_unit',
];

export function unitHash(unit: Unit): string {
  const fields = hashedFields(unit);
  const contentHash = digest(unit, fields).toString('base64');
  if (unit.content_hash) return contentHash;
  return digest(unit, {
    ...Object.fromEntries(Object.entries(fields).filter(([key]) => KEPT_WHEN_VOIDED.includes(key))),
    content_hash: contentHash,
    authors: unit.authors.map(({ address }) => ({ address })),
  }).toString('base64');
}

export function ballHash({ unit, parent_balls, skiplist_balls, is_nonserial }: Omit<Ball, 'ball'>): string {
  return sourceHash({
    unit,
    ...(parent_balls?.length ? { parent_balls } : {}),
    ...(skiplist_balls?.length ? { skiplist_balls } : {}),
    ...(is_nonserial ? { is_nonserial } : {}),
  });
}

export function badProof(reason: Message): AppError {
  return new AppError('bad-proof', msg('obyte.error.badProof', { reason }));
}

function payloadMatches(unit: Unit, { app, payload, payload_location, payload_hash }: UnitMessage): boolean {
  // A unit's hash leaves payloads out, so a hub could otherwise add or withhold one unseen.
  if (payload_location !== 'inline') return payload === undefined;
  const hashed = app === 'temp_data' && isRecord(payload) ? omit(payload, ['data']) : payload;
  return digest(unit, hashed).toString('base64') === payload_hash;
}

function holds(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    // What cannot be hashed matches no hash.
    return false;
  }
}

export function checkUnitHash(unit: Unit): void {
  const isWholeOrVoided = Boolean(unit.content_hash) !== Boolean(unit.messages);
  if (!isWholeOrVoided || !holds(() => unitHash(unit) === unit.unit))
    throw badProof(msg('obyte.proofFault.wrongUnitHash'));
}

/** Call this before reading a unit's messages. */
export function checkHashes(unit: Unit): void {
  checkUnitHash(unit);
  if (!holds(() => (unit.messages ?? []).every((message) => payloadMatches(unit, message))))
    throw badProof(msg('obyte.proofFault.wrongMessageHash'));
}
