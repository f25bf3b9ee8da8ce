import { HandCoins, MessageSquare } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { LinkView } from '../../shared/contract/links';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { navigate } from '../core/navigation';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { Card, Inline, Screen, Section } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { Menu } from '../ui/menu';
import { Badge, ErrorNotice, Notice } from '../ui/status';
import { LinkPermissions, LinkRoutes } from './link-permissions';
import { AskDialog } from './requests/ask-dialog';
import { RequestCard } from './requests/request-card';

const FIRST_PAGE = 5;
const PAGE = 25;
const MOST_SHOWN = 1000;

interface OfLink {
  link: LinkView;
}

function Reachability({ link: { id: linkId, near, undelivered } }: OfLink): ReactNode {
  const [roundTrip, setRoundTrip] = useState<number | null>();
  const ping = useAction(async () => {
    setRoundTrip(undefined);
    setRoundTrip((await call('links.ping', { linkId })).roundTripMs);
  });
  // By itself only when that is free: from afar a ping goes through a server.
  const follow = useEffectEvent((isNear: boolean) => (isNear ? ping.run() : setRoundTrip(undefined)));
  useEffect(() => follow(near), [near]);
  return (
    <>
      <Inline>
        <span role="status">
          {typeof roundTrip === 'number' && (
            <Badge tone="success">{t('linksScreen.detail.reachable', { ms: roundTrip })}</Badge>
          )}
          {roundTrip === null && <Badge tone="warning">{t('linksScreen.detail.noAnswer')}</Badge>}
        </span>
        <Button small variant="link" busy={ping.busy} onClick={ping.run}>
          {t('linksScreen.detail.check')}
        </Button>
        {undelivered > 0 && !near && !ping.busy && (
          <span className="small">{t('linksScreen.undelivered', { count: undelivered })}</span>
        )}
      </Inline>
      <ErrorNotice error={ping.error} />
    </>
  );
}

function RequestHistory({ link }: OfLink): ReactNode {
  const [limit, setLimit] = useState(FIRST_PAGE);
  const query = useQuery('requests.list', { linkId: link.id, limit }, { keepPrevious: true });
  return (
    <Section title={t('linksScreen.detail.history')}>
      <Loaded query={query}>
        {({ requests, more }) => (
          <>
            {requests.length === 0 && <p className="muted">{t('linksScreen.detail.noHistory')}</p>}
            {requests.map((request) => (
              <Card key={request.id}>
                <RequestCard request={request} dated />
              </Card>
            ))}
            {more && limit + PAGE <= MOST_SHOWN && (
              <Button onClick={() => setLimit(limit + PAGE)}>{t('common.showMore')}</Button>
            )}
          </>
        )}
      </Loaded>
    </Section>
  );
}

function RenameDialog({ link, onClose }: OfLink & { onClose: () => void }): ReactNode {
  const [name, setName] = useState(link.name);
  const rename = (): Promise<void> => call('links.rename', { linkId: link.id, name });
  return (
    <FormDialog
      title={t('linksScreen.detail.rename')}
      submitLabel={t('common.save')}
      disabled={!name.trim()}
      onSubmit={rename}
      onClose={onClose}
    >
      <TextField label={t('linksScreen.detail.name')} maxLength={64} value={name} onChange={setName} />
    </FormDialog>
  );
}

function Detail({ link }: OfLink): ReactNode {
  const [dialog, setDialog] = useState<'payment' | 'account' | 'call' | 'rename' | 'unlink'>();
  const { id: linkId, name, conversationId, ending, refused } = link;
  const isLinked = link.state === 'linked';
  const close = (): void => setDialog(undefined);
  const actions = (
    <>
      {conversationId && (
        <Button icon={MessageSquare} onClick={() => navigate('inbox', { conversationId })}>
          {t('linksScreen.detail.message')}
        </Button>
      )}
      {isLinked && (
        <Button variant="primary" icon={HandCoins} onClick={() => setDialog('payment')}>
          {t('linksScreen.detail.ask')}
        </Button>
      )}
      <Menu
        items={[
          isLinked && { label: t('linksScreen.detail.askAddress'), onSelect: () => setDialog('account') },
          isLinked && { label: t('linksScreen.detail.askCall'), onSelect: () => setDialog('call') },
          { label: t('linksScreen.detail.rename'), onSelect: () => setDialog('rename') },
          isLinked && {
            label: t('linksScreen.detail.unlink'),
            danger: true,
            onSelect: () => setDialog('unlink'),
          },
        ]}
      />
    </>
  );
  return (
    <Screen
      title={name}
      description={isLinked ? <Reachability link={link} /> : ending}
      actions={actions}
      onBack={() => navigate('links')}
    >
      {refused && isLinked && (
        <Notice tone="warning" title={t('linksScreen.detail.refusedTitle')}>
          {refused}
        </Notice>
      )}
      <RequestHistory link={link} />
      {isLinked && <LinkPermissions link={link} />}
      {isLinked && <LinkRoutes link={link} />}
      {(dialog === 'payment' || dialog === 'account' || dialog === 'call') && (
        <AskDialog kind={dialog} link={link} onClose={close} />
      )}
      {dialog === 'rename' && <RenameDialog link={link} onClose={close} />}
      {dialog === 'unlink' && (
        <FormDialog
          danger
          title={t('linksScreen.detail.unlinkTitle', { name })}
          description={t('linksScreen.detail.unlinkDetail')}
          submitLabel={t('linksScreen.detail.unlink')}
          onSubmit={() => call('links.unlink', { linkId })}
          onClose={close}
        />
      )}
    </Screen>
  );
}

export function LinkDetail({ linkId }: { linkId: string }): ReactNode {
  const { data: link, error } = useQuery('links.get', { linkId });
  if (link) return <Detail link={link} />;
  return (
    error && (
      <Screen title={t('app.screens.links')} onBack={() => navigate('links')}>
        <ErrorNotice error={error} />
      </Screen>
    )
  );
}
