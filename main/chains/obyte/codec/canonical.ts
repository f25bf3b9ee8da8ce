import { createHash } from 'node:crypto';
import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';

/** Far above the network's own limit of 100: a unit that it took must never make a history unreadable. */
const MAX_DEPTH = 1000;

function unhashable(reason: Message): AppError {
  return new AppError('not-hashable', reason);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

interface Form<Result> {
  scalar(value: string | number | boolean): Result;
  list(items: Result[]): Result;
  record(entries: [string, Result][]): Result;
}

function fold<Result>(value: unknown, form: Form<Result>, depth = 0): Result {
  if (depth > MAX_DEPTH) throw unhashable(msg('obyte.error.cannotCarry.deepData'));
  if (typeof value === 'string' || typeof value === 'boolean') return form.scalar(value);
  if (typeof value === 'number' && Number.isFinite(value)) return form.scalar(value);
  if (Array.isArray(value)) {
    if (value.length === 0) throw unhashable(msg('obyte.error.cannotCarry.emptyList'));
    return form.list(value.map((item) => fold(item, form, depth + 1)));
  }
  if (!isRecord(value)) throw unhashable(msg('obyte.error.cannotCarry.nullOrHugeNumber'));
  const keys = Object.keys(value).sort();
  if (keys.length === 0) throw unhashable(msg('obyte.error.cannotCarry.emptyObject'));
  return form.record(keys.map((key) => [key, fold(value[key], form, depth + 1)]));
}

function withoutNul(text: string): string {
  if (text.includes('\0')) throw unhashable(msg('obyte.error.cannotCarry.nulCharacter'));
  return text;
}

const SOURCE_FORM: Form<string> = {
  scalar: (value) => `${(typeof value).charAt(0)}\0${withoutNul(String(value))}`,
  list: (items) => `[\0${items.join('\0')}\0]`,
  record: (entries) => entries.map(([key, item]) => `${withoutNul(key)}\0${item}`).join('\0'),
};

function quote(text: string): string {
  return JSON.stringify(text).replace(/[\ud800-\udfff]/g, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
}

const JSON_FORM: Form<string> = {
  scalar: (value) => (typeof value === 'string' ? quote(value) : String(value)),
  list: (items) => `[${items.join(',')}]`,
  record: (entries) => `{${entries.map(([key, item]) => `${quote(key)}:${item}`).join(',')}}`,
};

/** The older form: addresses, balls, device messages and units of version 1.0 are hashed in it. */
export function sourceString(value: unknown): string {
  return fold(value, SOURCE_FORM);
}

export function jsonString(value: unknown): string {
  return fold(value, JSON_FORM);
}

export function sha256(data: string | Uint8Array): Buffer {
  return createHash('sha256').update(data).digest();
}

export function sourceHash(value: unknown): string {
  return sha256(sourceString(value)).toString('base64');
}

export function jsonHash(value: unknown): string {
  return sha256(jsonString(value)).toString('base64');
}

/** What a value costs to store, in bytes of the currency. */
export function storedLength(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value === 'number') return 8;
  if (typeof value === 'boolean') return 1;
  if (Array.isArray(value)) return value.reduce<number>((sum, item) => sum + storedLength(item), 0);
  if (!isRecord(value)) return 0;
  return Object.entries(value).reduce((sum, [key, item]) => sum + key.length + storedLength(item), 0);
}

export function omit(record: object, keys: readonly string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}
