import { IntlMessageFormat, type Formatters } from 'intl-messageformat';
import { formatBytes, formatDateTime, formatDuration, formatWhen, isolate } from '../format';
import { english } from './en';
import { currentLanguage, ENGLISH, inLanguage } from './language';
import { msg, type Code, type Message, type Param, type ParamsOf, type Text } from './message';

/** The markup that a catalogue may put around a parameter. */
const TAGS: Record<string, (parts: string[]) => string> = {
  bdi: (parts) => isolate(parts.join('')),
  asBytes: ([value]) => formatBytes(Number(value)),
  asDuration: ([value]) => formatDuration(Number(value)),
  asDateTime: ([value]) => formatDateTime(Number(value)),
  asWhen: ([value]) => formatWhen(Number(value)),
};

/** Numbers and dates are written as they are outside a message. */
const FORMATTERS: Formatters = {
  getNumberFormat: (_tag, options) =>
    new Intl.NumberFormat(currentLanguage().locale, options as Intl.NumberFormatOptions),
  getDateTimeFormat: (_tag, options) => new Intl.DateTimeFormat(currentLanguage().locale, options),
  getPluralRules: (tag, options) => new Intl.PluralRules(tag, options),
};

const compiled = new Map<string, IntlMessageFormat>();

function toValue(param: Param): string | number {
  if (typeof param === 'number') return param;
  if (!Array.isArray(param)) return translate(param);
  return new Intl.ListFormat(currentLanguage().tag, { type: 'unit', style: 'short' }).format(
    param.map(translate),
  );
}

function format({ code, params = {} }: Message): string {
  const { tag, catalogue } = currentLanguage();
  const source = catalogue[code] ?? english[code];
  // Most messages have no ICU syntax, and a screen shows hundreds.
  if (!/['<{]/.test(source)) return source;
  const key = `${tag} ${code}`;
  const formatter =
    compiled.get(key) ?? new IntlMessageFormat(source, tag, undefined, { formatters: FORMATTERS });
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

/** For text that programs read, which must not change with the language. */
export const inEnglish = (text: Text): string => inLanguage(ENGLISH, () => translate(text));

/** Words at once, for the edges: the window, menus, the command line and files that are written out. */
export function t<C extends Code>(code: C, ...params: ParamsOf<C>): string {
  return translate(msg(code, ...params));
}
