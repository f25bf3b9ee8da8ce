import { MessagesSquare, SquarePen } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { useParams } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { GatedScreen } from '../links/unlock-first';
import { Button } from '../ui/button';
import { Screen } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { Menu } from '../ui/menu';
import { Count, EmptyState } from '../ui/status';
import { Conversation } from './conversation';
import { ConversationList } from './conversation-list';
import { useOutcomes } from './use-outcomes';
import './inbox.css';

export function UnreadCount(): ReactNode {
  return <Count value={useQuery('inbox.unread').data?.count} />;
}

function Panes(): ReactNode {
  const { conversationId, messageId } = useParams();
  return (
    <div className="inbox" data-chosen={conversationId !== undefined || undefined}>
      <ConversationList chosenId={conversationId} />
      {conversationId ? (
        <Conversation key={conversationId} conversationId={conversationId} messageId={messageId} />
      ) : (
        <div className="inbox-pane inbox-blank muted">{t('inbox.choose')}</div>
      )}
    </div>
  );
}

function Inbox(): ReactNode {
  const first = useQuery('inbox.conversations', { limit: 1 });
  const starters = useQuery('inbox.starters').data ?? [];
  const { act, dialog } = useOutcomes();
  const isEmpty = first.data?.conversations.length === 0;
  const start = (
    <Menu
      trigger={
        <Button variant={isEmpty ? 'primary' : 'secondary'} icon={SquarePen}>
          {t('inbox.start')}
        </Button>
      }
      items={starters.map(({ id, sourceId, label }) => ({
        label,
        onSelect: () => act({ on: { sourceId }, actionId: id }),
      }))}
    />
  );
  return (
    <Screen fill title={t('app.screens.inbox')} actions={first.data && !isEmpty && start}>
      <Loaded query={first}>
        {() =>
          isEmpty ? (
            <EmptyState icon={MessagesSquare} title={t('inbox.empty')} actions={start}>
              {t('inbox.emptyDetail')}
            </EmptyState>
          ) : (
            <Panes />
          )
        }
      </Loaded>
      {dialog}
    </Screen>
  );
}

export function InboxScreen(): ReactNode {
  return (
    <GatedScreen title={t('app.screens.inbox')}>
      <Inbox />
    </GatedScreen>
  );
}
