import { msg, type Message, type Text } from '../../../shared/messages/message';
import { quoted } from '../project/paths';

const MAX_NAMED = 3;

type Kind = 'guessedEncoding' | 'zeroed' | 'setAside' | 'listedButMissing' | 'unopened';

/** A warning that names the first few of `paths`, or none if there are no paths. */
export function warnAbout(kind: Kind, paths: string[]): Message[] {
  if (paths.length === 0) return [];
  const named = paths.slice(0, MAX_NAMED).map(quoted);
  return [msg(`library.warnings.${kind}`, { paths: named, more: paths.length - named.length })];
}

export const joinWarnings = (warnings: Text[]): Text =>
  warnings.reduce((first, second) => msg('library.warnings.several', { first, second }));
