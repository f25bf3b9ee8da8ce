import type { Text } from '../../../../shared/messages/message';
import { inEnglish } from '../../../../shared/messages/translate';

/**
 * An answer other than success. LocalSend acts on the status, and may show the message, which is English
 * whatever this user's language is.
 */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly status: 400 | 401 | 403 | 404 | 409 | 422 | 429 | 500,
    message: Text,
  ) {
    super(inEnglish(message));
  }
}
