import { english } from './messages/en';
import { msg, type Code, type Message, type Text } from './messages/message';

type NameCode = Extract<Code, `library.names.${string}`>;

const isNameCode = (code: string): code is NameCode => code.startsWith('library.names.') && code in english;
const CODES = new Map(
  Object.keys(english)
    .filter(isNameCode)
    .map((code) => [english[code], code]),
);

/** By USFM code, for a manifest that leaves the name empty, as Android's do. It is stored and sent, so it is English. */
export function englishBookName(book: string): string | undefined {
  const code = `library.names.${book}`;
  return isNameCode(code) ? english[code] : undefined;
}

/** The usual English name of a book or an edition is shown in the user's language. Any other is the project's own. */
export function standardName(name: string): Text {
  const code = CODES.get(name);
  return code ? msg(code) : name;
}

export const projectTitle = ({ name, languageName }: { name: string; languageName: string }): Message =>
  msg('library.projectTitle', { name: standardName(name), language: languageName });
