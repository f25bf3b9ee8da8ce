import { currentLanguage } from './messages/language';

const BYTE_UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

const locale = (): string | undefined => currentLanguage().locale;

export function formatCount(count: number): string {
  return count.toLocaleString(locale());
}

export function formatPercent(fraction: number): string {
  // Rounded down, so that 100% always means all of it.
  return (Math.floor(fraction * 100 + 1e-9) / 100).toLocaleString(locale(), { style: 'percent' });
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), BYTE_UNITS.length - 1);
  const value = bytes / 1000 ** power;
  return value.toLocaleString(locale(), {
    style: 'unit',
    unit: BYTE_UNITS[power],
    unitDisplay: power === 0 ? 'long' : 'short',
    maximumFractionDigits: value < 100 && power > 0 ? 1 : 0,
  });
}

/** A length of time in its largest sensible unit: "3 minutes". */
export function formatDuration(seconds: number): string {
  const [unit, length] =
    seconds < 90
      ? ['second', 1]
      : seconds < 5400
        ? ['minute', 60]
        : seconds < 129_600
          ? ['hour', 3600]
          : ['day', 86_400];
  return Math.round(seconds / length).toLocaleString(locale(), { style: 'unit', unit, unitDisplay: 'long' });
}

export function formatDateTime(unixMs: number): string {
  return new Date(unixMs).toLocaleString(locale(), { dateStyle: 'medium', timeStyle: 'short' });
}

/** For lists: the time for today, the date for any other day. */
export function formatWhen(unixMs: number): string {
  const date = new Date(unixMs);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString(locale(), { timeStyle: 'short' })
    : date.toLocaleDateString(locale(), { dateStyle: 'medium' });
}

/** Keeps a right-to-left name from reordering the sentence around it. */
export function isolate(name: string): string {
  return `\u2068${name}\u2069`;
}
