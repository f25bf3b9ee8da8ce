import type { inboxCalls } from '../../shared/contract/inbox';
import type { Context, Feature } from '../context';

export type Inbox = Feature<typeof inboxCalls>;

export function createInbox(_context: Context, _uses: object): Inbox {
  return { handlers: {} };
}
