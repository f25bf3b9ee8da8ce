import { t } from '../../shared/messages/translate';

const isNumber = (name: string): boolean => /^\d+$/.test(name);

export function chapterName(id: string): string {
  if (id === 'front' || id === 'back') return t(`library.place.${id}`);
  return isNumber(id) ? t('library.place.chapter', { number: Number(id) }) : id;
}

/** `01/04.txt` is "Chapter 1, from verse 4". Open Bible Stories counts frames where a book counts verses. */
export function chunkName(projectId: string, path: string): string {
  if (path === 'front/title.txt') return t('library.place.bookTitle');
  const [folder = '', part = ''] = path.replace(/\.txt$/, '').split('/');
  const chapter = chapterName(folder);
  if (!isNumber(part)) return t('library.place.part', { chapter, part });
  const unit = projectId.includes('_obs_') ? 'frame' : 'verse';
  return t(`library.place.${unit}`, { chapter, number: Number(part) });
}
