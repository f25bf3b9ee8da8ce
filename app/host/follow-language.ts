import type { Client } from '../../shared/contract/client';
import { loadLanguage, type LanguageTag } from '../../shared/messages/load-language';
import { setLanguage } from '../../shared/messages/language';

/** Gives this process the window's language, for notifications, menus and the files that it writes. */
export async function followLanguage({ call, on }: Client, onChange?: () => void): Promise<void> {
  let current: LanguageTag = 'en';

  async function update(): Promise<void> {
    const { language: tag } = await call('app.info');
    if (tag === current) return;
    current = tag;
    const language = await loadLanguage(tag);
    if (tag !== current) return;
    setLanguage(language);
    onChange?.();
  }

  on('app.changed', () => void update());
  await update();
}
