import { english } from './en';
import type { Code } from './message';

export interface Language {
  /** A BCP 47 tag, which gives the plural rules. */
  tag: string;
  direction: 'ltr' | 'rtl';
  /** For numbers, dates and units. Without it they follow the system's region. */
  locale?: string;
  /** A message that is missing is shown in English. */
  catalogue: Partial<Record<Code, string>>;
}

export const ENGLISH: Language = { tag: 'en', direction: 'ltr', catalogue: english };

let current = ENGLISH;

/** The language of this process or window. */
export const currentLanguage = (): Language => current;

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
