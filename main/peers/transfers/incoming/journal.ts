import { fs } from '../../../support/files';

/** One file that an attempt published. `key` names its part. */
type JournalLine = [key: string, path: string, sha256: string];

/** Without zod, which each download's thread would have to load before it could start. */
const isJournalLine = (line: unknown): line is JournalLine =>
  Array.isArray(line) && line.length === 3 && line.every((field) => typeof field === 'string');

/** The break comes first, so that a line that a crash cut short does not spoil the next. */
export const encodeJournalLine = (line: JournalLine): string => `\n${JSON.stringify(line)}`;

/** The newest line for each key. */
export function readJournal(file: string): Map<string, JournalLine> {
  const lines = new Map<string, JournalLine>();
  if (!fs.existsSync(file)) return lines;
  for (const text of fs.readFileSync(file, 'utf8').split('\n')) {
    try {
      const line: unknown = JSON.parse(text);
      if (isJournalLine(line)) lines.set(line[0], line);
    } catch {
      // A crash cut the line short, before its file was published.
    }
  }
  return lines;
}
