import { IntlMessageFormat, type Formatters } from 'intl-messageformat';
import { formatBytes, formatDateTime, formatDuration, formatWhen, isolate } from '../format';
import { english } from './en';
import { msg, type Code, type Message, type Param, type ParamsOf, type Text } from './message';

export interface Language {
  /** A BCP 47 tag, which gives the plural rules. */
  tag: string;
  direction: 'ltr' | 'rtl';
  catalogue: Partial<Record<Code, string>>;
}

export const ENGLISH: Language = { tag: 'en', direction: 'ltr', catalogue: english };

/** The markup that a catalogue may put around a parameter. */
const TAGS: Record<string, (parts: string[]) => string> = {
  bdi: (parts) => isolate(parts.join('')),
  asBytes: ([value]) => formatBytes(Number(value)),
  asDuration: ([value]) => formatDuration(Number(value)),
  asDateTime: ([value]) => formatDateTime(Number(value)),
  asWhen: ([value]) => formatWhen(Number(value)),
};

/** Numbers and dates follow the system's region, as they do outside a message. */
const FORMATTERS: Formatters = {
  getNumberFormat: (_tag, options) => new Intl.NumberFormat(undefined, options as Intl.NumberFormatOptions),
  getDateTimeFormat: (_tag, options) => new Intl.DateTimeFormat(undefined, options),
  getPluralRules: (tag, options) => new Intl.PluralRules(tag, options),
};

const compiled = new Map<string, IntlMessageFormat>();
let current = ENGLISH;

export function setLanguage(language: Language): void {
  current = language;
}

/** Runs `work`, which must not wait, with another language than this process's own. */
export function inLanguage<Result>(language: Language, work: () => Result): Result {
  const before = current;
  current = language;
  try {
    return work();
  } finally {
    current = before;
  }
}

function toValue(param: Param): string | number {
  if (typeof param === 'number') return param;
  if (!Array.isArray(param)) return translate(param);
  return new Intl.ListFormat(current.tag, { type: 'unit', style: 'short' }).format(param.map(translate));
}

function format({ code, params = {} }: Message): string {
  const source = current.catalogue[code] ?? english[code];
  // Most messages have no ICU syntax, and a screen shows hundreds.
  if (!/['<{]/.test(source)) return source;
  const key = `${current.tag} ${code}`;
  const formatter =
    compiled.get(key) ?? new IntlMessageFormat(source, current.tag, undefined, { formatters: FORMATTERS });
  compiled.set(key, formatter);
  const values = Object.fromEntries(Object.entries(params).map(([name, param]) => [name, toValue(param)]));
  return String(formatter.format<string>({ ...values, ...TAGS }));
}

/** Turns a message into words. A stored one that this release cannot read says so, and fails nothing. */
export function translate(text: Text): string {
  if (typeof text === 'string') return text;
  try {
    if (Object.hasOwn(english, text.code)) return format(text);
  } catch {
    // A parameter is missing.
  }
  return format(msg('common.unreadableMessage', { code: text.code }));
}

/** Words at once, for the edges: the window, menus, the command line and files that are written out. */
export function t<C extends Code>(code: C, ...params: ParamsOf<C>): string {
  return translate(msg(code, ...params));
}
