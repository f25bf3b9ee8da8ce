import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import { createRateLimit } from '../support/rate-limit';
import type { Conversations, StoredConversation } from './conversations';
import type { Messages } from './messages';
import type { NewMessage, SourceInbox } from './source';

const QUIET_MS = 60_000;

export function openSourceInbox(
  source: string,
  { db, events, alerts }: Pick<Context, 'db' | 'events' | 'alerts'>,
  {
    conversations,
    messages,
  }: { conversations: Conversations; messages: Pick<Messages, 'idOf' | 'add' | 'update'> },
): SourceInbox {
  // One notification for a run of messages.
  const announcements = createRateLimit({ count: 1, perMs: QUIET_MS });

  function idOf(conversationKey: string, messageKey: string): number | undefined {
    const conversation = conversations.find(source, conversationKey);
    return conversation && messages.idOf(conversation.id, messageKey);
  }

  function announce({ id, title }: StoredConversation, { requestId }: NewMessage): void {
    // A request has an alert of its own.
    if (requestId || !announcements.take(String(id))) return;
    const target = { screen: 'inbox' as const, params: { conversationId: String(id) } };
    alerts.notify({ title, body: msg('inbox.newMessage'), target });
  }

  return {
    open(conversation) {
      events.emit('inbox.changed');
      const place = { at: Date.now(), position: conversations.nextPosition() };
      return String(conversations.open(source, conversation, place).id);
    },
    has: (conversationKey, messageKey) => idOf(conversationKey, messageKey) !== undefined,
    store: (given, message) =>
      db.transaction(() => {
        const { at, ledgerTime, quiet } = message;
        const inList = quiet ? (ledgerTime ?? at) : Math.max(conversations.nextPosition(), ledgerTime ?? 0);
        const conversation = conversations.open(source, given, { at, position: inList });
        if (messages.idOf(conversation.id, message.key) !== undefined) return false;
        const unread = message.direction === 'in' && !quiet;
        messages.add(conversation.id, message, ledgerTime ?? inList);
        conversations.noteMessage(conversation.id, { position: inList, unread });
        if (unread) announce(conversation, message);
        events.emit('inbox.changed');
        return true;
      }),
    update(conversationKey, messageKey, changes) {
      const id = idOf(conversationKey, messageKey);
      if (id === undefined) return;
      db.transaction(() => messages.update(id, changes));
      events.emit('inbox.changed');
    },
  };
}
