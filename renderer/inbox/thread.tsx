import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { navigate } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Loaded } from '../ui/loaded';
import { Message } from './message';
import type { Outcomes } from './use-outcomes';

const PAGE = 50;
/** Beyond this many, earlier messages take the place of those shown. */
const MOST_SHOWN = 500;

interface ThreadProps {
  conversationId: string;
  title: string;
  /** Shows the messages up to this one, rather than the latest. */
  messageId?: string;
  act: Outcomes['act'];
}

export function Thread({ conversationId, title, messageId, act }: ThreadProps): ReactNode {
  const [limit, setLimit] = useState(PAGE);
  const query = useQuery('inbox.messages', { conversationId, at: messageId, limit }, { keepPrevious: true });

  function showEarlier(oldestId: string): void {
    if (limit < MOST_SHOWN) setLimit(limit + PAGE);
    else navigate('inbox', { conversationId, messageId: oldestId });
  }

  return (
    <div className="inbox-thread" role="region" tabIndex={0} aria-label={t('inbox.messagesWith', { title })}>
      <Loaded query={query}>
        {({ messages, more, later }) => (
          <div className="inbox-messages">
            {more && (
              <Button small variant="quiet" onClick={() => showEarlier(messages[0]?.id ?? '')}>
                {t('inbox.earlier')}
              </Button>
            )}
            {messages.length === 0 && <p className="muted inbox-blank">{t('inbox.noMessages')}</p>}
            {messages.map((message) => (
              <Message
                key={message.id}
                message={message}
                act={act}
                sender={title}
                sought={message.id === messageId}
              />
            ))}
            {later && (
              <Button small variant="quiet" onClick={() => navigate('inbox', { conversationId })}>
                {t('inbox.latest')}
              </Button>
            )}
          </div>
        )}
      </Loaded>
    </div>
  );
}
