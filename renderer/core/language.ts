import { create } from 'zustand';
import { loadLanguage, type LanguageTag } from '../../shared/messages/load-language';
import { setLanguage } from '../../shared/messages/language';

/** The language that the window shows. What holds words from the core asks for them again when it changes. */
export const useLanguage = create<LanguageTag>(() => 'en');

let wanted: LanguageTag = 'en';

export async function showLanguage(tag: LanguageTag): Promise<void> {
  wanted = tag;
  const language = await loadLanguage(tag);
  if (tag !== wanted) return;
  setLanguage(language);
  Object.assign(document.documentElement, { lang: tag, dir: language.direction });
  useLanguage.setState(tag, true);
}
