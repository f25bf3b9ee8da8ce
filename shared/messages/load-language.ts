import { ENGLISH, type Language } from './language';

/** `en-XB` is the pseudo-language. No menu offers it. */
export const LANGUAGE_TAGS = ['en', 'en-XB'] as const;
export type LanguageTag = (typeof LANGUAGE_TAGS)[number];

const LOADERS: Record<LanguageTag, () => Promise<Language>> = {
  en: () => Promise.resolve(ENGLISH),
  'en-XB': async () => (await import('./pseudo-language')).PSEUDO_LANGUAGE,
};

/** Only a language that is used is read from the disk. */
export const loadLanguage = (tag: LanguageTag): Promise<Language> => LOADERS[tag]();
