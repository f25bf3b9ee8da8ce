import { useState, type ReactNode } from 'react';
import { formatWhen } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import { navigate } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { SearchField } from '../ui/fields';
import { Loaded } from '../ui/loaded';
import { Count } from '../ui/status';

const PAGE = 100;
const SNIPPET_LEAD = 24;
const SNIPPET_CHARACTERS = 160;

interface EntryProps {
  title: string;
  at: number;
  preview: string;
  unread?: number;
  chosen?: boolean;
  onOpen: () => void;
}

function Entry({ title, at, preview, unread, chosen, onOpen }: EntryProps): ReactNode {
  return (
    <li>
      <button type="button" className="inbox-entry" aria-current={chosen} onClick={onOpen}>
        <strong className="truncate" dir="auto">
          {title}
        </strong>
        <span className="muted small">{formatWhen(at)}</span>
        <span className="muted small truncate" dir="auto">
          {preview}
        </span>
        <span>
          <Count value={unread} />
          {unread ? <span className="visually-hidden">{t('inbox.unread')}</span> : null}
        </span>
      </button>
    </li>
  );
}

/** Begins a little before the first word that was sought, where that can be told. */
function snippet(message: string, query: string): string {
  const [word = ''] = query.toLowerCase().split(/\s+/);
  const start = Math.max(message.toLowerCase().indexOf(word) - SNIPPET_LEAD, 0);
  return (start > 0 ? '…' : '') + message.slice(start, start + SNIPPET_CHARACTERS);
}

function SearchResults({ query }: { query: string }): ReactNode {
  return (
    <Loaded query={useQuery('inbox.search', { query }, { keepPrevious: true })}>
      {({ hits, more }) => (
        <>
          <ul aria-label={t('inbox.results')}>
            {hits.map(({ id: messageId, conversationId, conversationTitle, at, text: body, file }) => (
              <Entry
                key={messageId}
                title={conversationTitle}
                at={at}
                preview={snippet(body || (file?.name ?? ''), query)}
                onOpen={() => navigate('inbox', { conversationId, messageId })}
              />
            ))}
          </ul>
          <p className="muted small" role="status">
            {hits.length === 0 ? t('inbox.noResults') : more && t('inbox.moreResults')}
          </p>
        </>
      )}
    </Loaded>
  );
}

function Conversations({ chosenId }: { chosenId?: string }): ReactNode {
  const [limit, setLimit] = useState(PAGE);
  return (
    <Loaded query={useQuery('inbox.conversations', { limit }, { keepPrevious: true })}>
      {({ conversations, more }) => (
        <>
          <ul aria-label={t('inbox.conversations')}>
            {conversations.map(({ id, title, subtitle, preview, lastAt, unread }) => (
              <Entry
                key={id}
                title={title}
                unread={unread}
                at={lastAt}
                preview={preview || subtitle}
                chosen={id === chosenId}
                onOpen={() => navigate('inbox', { conversationId: id })}
              />
            ))}
          </ul>
          {more && <Button onClick={() => setLimit(limit + PAGE)}>{t('common.showMore')}</Button>}
        </>
      )}
    </Loaded>
  );
}

export function ConversationList({ chosenId }: { chosenId?: string }): ReactNode {
  const [query, setQuery] = useState('');
  return (
    <div className="inbox-list">
      <SearchField label={t('inbox.search')} maxLength={200} value={query} onChange={setQuery} />
      <div className="inbox-entries">
        {query.trim() ? <SearchResults query={query.trim()} /> : <Conversations chosenId={chosenId} />}
      </div>
    </div>
  );
}
