import type { Text } from '../../shared/messages/message';
import { TextSchema } from '../../shared/messages/schema';

/** For a column that holds our own words, never the user's. */
export function storeText(text: Text | undefined): string | null {
  if (text === undefined) return null;
  return typeof text === 'string' && !/^["{]/.test(text) ? text : JSON.stringify(text);
}

/** Earlier releases stored English sentences, which stay readable. */
export function readStoredText(stored: string | null): Text | undefined {
  if (stored === null) return undefined;
  if (!/^["{]/.test(stored)) return stored;
  try {
    return TextSchema.parse(JSON.parse(stored));
  } catch {
    return stored;
  }
}
