import { createHash, randomInt } from 'node:crypto';
import { t } from '../../../shared/messages/translate';
import { MAX_NAME_LENGTH } from '../../../shared/sharing-limits';

/** A stranger's label, without what could break a line, drive a terminal or reorder the words around it. */
export function cleanLabel(label: string, maxLength = MAX_NAME_LENGTH): string {
  return label
    .slice(0, maxLength)
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\s]+/gu, ' ')
    .trim();
}

/** Equal for names that read the same. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/[\p{Cf}\s]/gu, '')
    .toLowerCase();
}

export function tagOf(deviceId: string): string {
  return createHash('sha256').update(deviceId).digest('hex').slice(0, 4).toUpperCase();
}

function pickOne(commaList: string): string {
  const words = commaList.split(',');
  return words[randomInt(words.length)]?.trim() ?? '';
}

/** Never the computer's own name, which often gives away its owner's. */
export function inventName(): string {
  const adjective = pickOne(t('sharing.inventedName.adjectives'));
  const noun = pickOne(t('sharing.inventedName.nouns'));
  return cleanLabel(t('sharing.inventedName.pattern', { adjective, noun }));
}
