import { basename } from 'node:path';
import type { ConversationData, inboxCalls, MessageData } from '../../shared/contract/inbox';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context, Feature } from '../context';
import { fs } from '../support/files';
import type { Vault } from '../vault/vault';
import { openConversations, type StoredConversation } from './conversations';
import { openMessages, type StoredMessage } from './messages';
import {
  LINK_SOURCE,
  type ActionCall,
  type ConversationSource,
  type MessageFile,
  type SourceInbox,
} from './source';
import { openSourceInbox } from './source-inbox';

const MAX_HITS = 50;

export interface Inbox extends Feature<typeof inboxCalls> {
  addSource(source: ConversationSource): SourceInbox;
}

/** An id that is no number finds nothing. */
const rowId = (id: string): number => (/^\d{1,15}$/.test(id) ? Number(id) : 0);

function messageView({ id, conversationId, delivery, notes, actions, ...rest }: StoredMessage): MessageData {
  const ids = { id: String(id), conversationId: String(conversationId) };
  return { ...rest, ...ids, delivery: delivery ?? undefined, notes: notes ?? [], actions: actions ?? [] };
}

async function readSmallFile(path: string, maxBytes: number | undefined): Promise<MessageFile> {
  if (maxBytes === undefined) throw new AppError('no-files', msg('inbox.error.filesNotCarried'));
  const found = await fs.promises.stat(path);
  if (!found.isFile()) throw new AppError('not-a-file', msg('inbox.error.notAFile'));
  if (found.size > maxBytes)
    throw new AppError('file-too-large', msg('inbox.error.fileTooLarge', { maxBytes }));
  return { name: basename(path), bytes: await fs.promises.readFile(path) };
}

export function createInbox(
  context: Pick<Context, 'db' | 'events' | 'alerts'>,
  { vault }: { vault: Vault },
): Inbox {
  const { db, events } = context;
  const conversations = openConversations(db);
  const messages = openMessages(db, vault);
  const sources = new Map<string, ConversationSource>();
  const changed = (): void => events.emit('inbox.changed');
  vault.includeInBackup({ tables: ['conversations', 'messages', 'message_files'] });
  vault.onChange(changed);
  // The ways to begin a conversation follow the networks that are on.
  events.on('networks.changed', changed);

  function sourceOf(id: string): ConversationSource {
    const source = sources.get(id);
    if (source) return source;
    throw new AppError('unknown-source', msg('inbox.error.noSuchKind'));
  }

  function conversationView({ id, source, key, ...rest }: StoredConversation): ConversationData {
    const [last] = messages.page(id, 1);
    const preview = last?.text || last?.file?.name || last?.problem || '';
    return { ...rest, id: String(id), preview, linkId: source === LINK_SOURCE ? key : undefined };
  }

  function locate(
    on: { sourceId: string } | { conversationId: string } | { messageId: string },
    actionId: string,
  ): { source: string } & ActionCall {
    if ('sourceId' in on) return { source: on.sourceId, actionId };
    if ('conversationId' in on) {
      const { source, key } = conversations.get(rowId(on.conversationId));
      return { source, conversationKey: key, actionId };
    }
    const message = messages.get(rowId(on.messageId));
    const action = message.actions?.find(({ id }) => id === actionId);
    if (!action) throw new AppError('unknown-action', msg('inbox.error.noSuchButton'));
    const { source, key } = conversations.get(message.conversationId);
    return { source, conversationKey: key, messageKey: message.key, actionId, data: action.data };
  }

  return {
    addSource(source) {
      sources.set(source.id, source);
      return openSourceInbox(source.id, context, { conversations, messages });
    },
    handlers: {
      'inbox.unread': () => ({ count: conversations.unreadCount() }),
      'inbox.conversations': ({ limit }) => {
        const found = conversations.newest(limit + 1);
        return { conversations: found.slice(0, limit).map(conversationView), more: found.length > limit };
      },
      'inbox.conversation': async ({ conversationId, options }) => {
        const conversation = conversations.get(rowId(conversationId));
        const source = sourceOf(conversation.source);
        return {
          ...conversationView(conversation),
          actions: source.conversationActions?.(conversation.key) ?? [],
          composer: await source.composer(conversation.key, options),
        };
      },
      'inbox.messages': ({ conversationId, before, at, limit }) => {
        const endId = before ?? at;
        const end = endId ? { id: rowId(endId), inclusive: !before } : undefined;
        const { id } = conversations.get(rowId(conversationId));
        const found = messages.page(id, limit + 1, end);
        const later = end !== undefined && messages.page(id, 1)[0]?.id !== found[0]?.id;
        return {
          messages: found.slice(0, limit).reverse().map(messageView),
          more: found.length > limit,
          later,
        };
      },
      'inbox.search': ({ query }) => {
        const found = messages.search(query, MAX_HITS + 1);
        const newest = found.slice(0, MAX_HITS).sort((a, b) => b.position - a.position);
        const hits = newest.map((message) => ({
          ...messageView(message),
          conversationTitle: conversations.get(message.conversationId).title,
        }));
        return { hits, more: found.length > MAX_HITS };
      },
      'inbox.markRead': ({ conversationId }) => {
        if (conversations.markRead(rowId(conversationId))) changed();
      },
      'inbox.starters': () =>
        [...sources.values()].flatMap((source) =>
          (source.starters?.() ?? []).map((starter) => ({ ...starter, sourceId: source.id })),
        ),
      'inbox.send': async ({ conversationId, text, path, options }) => {
        const conversation = conversations.get(rowId(conversationId));
        const source = sourceOf(conversation.source);
        const { unavailable, maxCharacters, maxFileBytes } = await source.composer(conversation.key, options);
        if (unavailable) throw new AppError('cannot-send', unavailable);
        if (!text.trim() && !path) throw new AppError('empty-message', msg('inbox.error.emptyMessage'));
        if (text.length > maxCharacters)
          throw new AppError('message-too-long', msg('inbox.error.messageTooLong', { maxCharacters }));
        const file = path ? await readSmallFile(path, maxFileBytes) : undefined;
        return source.send(conversation.key, { text, file, options });
      },
      'inbox.act': ({ on, actionId, values }) => {
        const { source: sourceId, ...call } = locate(on, actionId);
        const source = sourceOf(sourceId);
        if (!source.act) throw new AppError('unknown-action', msg('common.error.noSuchAction'));
        return source.act({ ...call, values });
      },
      'inbox.saveFile': ({ messageId, path }) =>
        fs.promises.writeFile(path, messages.fileBytes(rowId(messageId))),
    },
  };
}
