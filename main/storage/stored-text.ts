import type { Text } from '../../shared/messages/message';
import { TextSchema } from '../../shared/messages/schema';
import { readStoredJson } from './stored-json';

const IS_JSON = /^["{]/;

/** For a column that holds our own words, never the user's. */
export function storeText(text: Text | undefined): string | null {
  if (text === undefined) return null;
  return typeof text === 'string' && !IS_JSON.test(text) ? text : JSON.stringify(text);
}

/** Earlier releases stored English sentences, which stay readable. */
export function readStoredText(stored: string | null): Text | undefined {
  if (stored === null) return undefined;
  return IS_JSON.test(stored) ? (readStoredJson(TextSchema, stored) ?? stored) : stored;
}
