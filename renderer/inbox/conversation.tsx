import { ArrowLeft, HandCoins } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { ActionView, FormValues } from '../../shared/contract/inbox';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { navigate } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { AskDialog } from '../links/requests/ask-dialog';
import { Button, IconButton } from '../ui/button';
import { Loaded } from '../ui/loaded';
import { Menu } from '../ui/menu';
import { Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import { Composer, setUnsentText } from './composer';
import { Thread } from './thread';
import { useOutcomes } from './use-outcomes';

function AskButton({ linkId }: { linkId: string }): ReactNode {
  const link = useQuery('links.get', { linkId }).data;
  const [asking, setAsking] = useState(false);
  return (
    link?.state === 'linked' && (
      <>
        <Button small icon={HandCoins} onClick={() => setAsking(true)}>
          {t('linksScreen.detail.ask')}
        </Button>
        {asking && <AskDialog kind="payment" link={link} onClose={() => setAsking(false)} />}
      </>
    )
  );
}

interface WaitingNoticeProps {
  text: string;
  action?: ActionView;
  onAction: (actionId: string) => void;
}

function WaitingNotice({ text: words, action, onAction }: WaitingNoticeProps): ReactNode {
  const button = action && (
    <Button small onClick={() => onAction(action.id)}>
      {action.label}
    </Button>
  );
  return (
    <div className="inbox-notice" role="status">
      <Notice tone="warning" actions={button}>
        {words}
      </Notice>
    </div>
  );
}

/** What arrives in a window that nobody can see stays unread. */
function useMarkRead(conversationId: string, unread: number): void {
  useEffect(() => {
    if (unread === 0) return;
    function mark(): void {
      if (document.visibilityState === 'visible') attempt(call('inbox.markRead', { conversationId }));
    }
    mark();
    document.addEventListener('visibilitychange', mark);
    return () => document.removeEventListener('visibilitychange', mark);
  }, [conversationId, unread]);
}

export function Conversation({
  conversationId,
  messageId,
}: {
  conversationId: string;
  messageId?: string;
}): ReactNode {
  const [options, setOptions] = useState<FormValues>({});
  const query = useQuery('inbox.conversation', { conversationId, options }, { keepPrevious: true });
  const { act, dialog } = useOutcomes((prefill) => setUnsentText(conversationId, prefill));
  useMarkRead(conversationId, query.data?.unread ?? 0);

  return (
    <div className="inbox-pane">
      <Loaded query={query}>
        {({ title, subtitle, linkId, actions, composer }) => (
          <>
            <div className="inbox-heading">
              <span className="inbox-back">
                <IconButton
                  icon={ArrowLeft}
                  label={t('inbox.allConversations')}
                  onClick={() => navigate('inbox')}
                />
              </span>
              <div className="inbox-title">
                <h2 className="truncate" dir="auto" title={title}>
                  {title}
                </h2>
                <div className="muted small truncate">
                  <bdi>{subtitle}</bdi>
                </div>
              </div>
              {linkId && <AskButton linkId={linkId} />}
              {(linkId || actions.length > 0) && (
                <Menu
                  label={t('inbox.conversationMenu')}
                  items={[
                    !!linkId && { label: t('inbox.showLink'), onSelect: () => navigate('links', { linkId }) },
                    ...actions.map(({ id, label }) => ({
                      label,
                      onSelect: () => act({ on: { conversationId }, actionId: id }),
                    })),
                  ]}
                />
              )}
            </div>
            <Thread
              key={messageId}
              conversationId={conversationId}
              title={title}
              messageId={messageId}
              act={act}
            />
            {composer.notice && (
              <WaitingNotice
                {...composer.notice}
                onAction={(actionId) => act({ on: { conversationId }, actionId })}
              />
            )}
            <Composer
              conversationId={conversationId}
              composer={composer}
              options={options}
              onOptions={setOptions}
            />
          </>
        )}
      </Loaded>
      {dialog}
    </div>
  );
}
