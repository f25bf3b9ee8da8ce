import { parseAddress, parseId } from '../codec/address';
import { fromHex, isHex } from '../codec/bytes';
import { JsonObject, type Json } from '../codec/fields';
import type { NxtNetwork } from '../networks';
import { ApiError } from './api-error';
import { inEnglish } from '../../../../shared/messages/translate';

export const MAX_PAGE = 100;

export function incorrect(name: string, why = ''): ApiError {
  return new ApiError('bad-parameter', `Incorrect "${name}" ${why}`.trim());
}

export function missing(...names: string[]): ApiError {
  return new ApiError('missing-parameter', `${names.map((name) => `"${name}"`).join(' or ')} not specified`);
}

/** The parameters of one call. An empty value counts as absent, and a reader fails on an absent one. */
export class Params {
  constructor(
    readonly values: URLSearchParams,
    readonly network: NxtNetwork,
  ) {}

  optional(name: string): string | undefined {
    return this.values.get(name) || undefined;
  }

  has(name: string): boolean {
    return this.optional(name) !== undefined;
  }

  text(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw missing(name);
    return value;
  }

  /** Which of two ways to say the same thing was used. */
  oneOf<Name extends string>(first: Name, second: Name): Name {
    if (this.has(first) && this.has(second))
      throw new ApiError('conflict', `Give only one of "${first}" and "${second}"`);
    if (!this.has(first) && !this.has(second)) throw missing(first, second);
    return this.has(first) ? first : second;
  }

  flag(name: string, byDefault = false): boolean {
    const value = this.optional(name)?.toLowerCase();
    return value === 'true' || (byDefault && value !== 'false');
  }

  id(name: string): bigint {
    const id = parseId(this.text(name));
    if (id === undefined) throw incorrect(name);
    return id;
  }

  integer(name: string, least = 0, most = 2 ** 31 - 1): number {
    const id = this.id(name);
    if (id < least || id > most) throw incorrect(name, `not in range [${least}-${most}]`);
    return Number(id);
  }

  integerOr(name: string, byDefault: number): number {
    return this.has(name) ? this.integer(name) : byDefault;
  }

  account(name: string): bigint {
    return this.readAccount(name, this.text(name));
  }

  accounts(name: string): bigint[] {
    return this.values.getAll(name).flatMap((text) => (text ? [this.readAccount(name, text)] : []));
  }

  private readAccount(name: string, text: string): bigint {
    const id = parseId(text) ?? parseAddress(text, this.network);
    if (id === undefined) throw incorrect(name, `for ${inEnglish(this.network.name)}`);
    return id;
  }

  bytes(name: string, length?: number): Uint8Array {
    const text = this.text(name);
    if (!isHex(text) || (length !== undefined && text.length !== 2 * length)) throw incorrect(name);
    return fromHex(text);
  }

  json(name: string): Json {
    const text = this.text(name);
    try {
      return JsonObject.parse(JSON.parse(text));
    } catch {
      throw incorrect(name, 'is no JSON object');
    }
  }

  /** As SQL's LIMIT and OFFSET. Like a real node it ignores nonsense, but it never lifts the limit. */
  page(): [limit: number, offset: number] {
    const index = (name: string): number | undefined =>
      /^\d{1,9}$/.test(this.optional(name) ?? '') ? Number(this.optional(name)) : undefined;
    const first = index('firstIndex') ?? 0;
    const last = index('lastIndex') ?? Infinity;
    return [Math.max(0, Math.min(last - first + 1, MAX_PAGE)), first];
  }
}
