import { HandCoins, MessageSquare } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { LinkView } from '../../shared/contract/links';
import { appText } from '../../shared/text/app';
import { commonText } from '../../shared/text/common';
import { linksScreenText } from '../../shared/text/links-screen';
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
import { AskDialog } from './ask-dialog';
import { LinkPermissions, LinkRoutes } from './link-permissions';
import { RequestCard } from './request-card';

const text = linksScreenText.detail;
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
          {typeof roundTrip === 'number' && <Badge tone="success">{text.reachable(roundTrip)}</Badge>}
          {roundTrip === null && <Badge tone="warning">{text.noAnswer}</Badge>}
        </span>
        <Button small variant="link" busy={ping.busy} onClick={ping.run}>
          {text.check}
        </Button>
        {undelivered > 0 && !near && !ping.busy && (
          <span className="small">{linksScreenText.undelivered(undelivered)}</span>
        )}
      </Inline>
      <ErrorNotice error={ping.error} />
    </>
  );
}

function History({ link }: OfLink): ReactNode {
  const [limit, setLimit] = useState(FIRST_PAGE);
  const query = useQuery('requests.list', { linkId: link.id, limit }, { keepPrevious: true });
  return (
    <Section title={text.history}>
      <Loaded query={query}>
        {({ requests, more }) => (
          <>
            {requests.length === 0 && <p className="muted">{text.noHistory}</p>}
            {requests.map((request) => (
              <Card key={request.id}>
                <RequestCard request={request} dated />
              </Card>
            ))}
            {more && limit + PAGE <= MOST_SHOWN && (
              <Button onClick={() => setLimit(limit + PAGE)}>{commonText.showMore}</Button>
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
      title={text.rename}
      submitLabel={commonText.save}
      disabled={!name.trim()}
      onSubmit={rename}
      onClose={onClose}
    >
      <TextField label={text.name} maxLength={64} value={name} onChange={setName} />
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
          {text.message}
        </Button>
      )}
      {isLinked && (
        <Button variant="primary" icon={HandCoins} onClick={() => setDialog('payment')}>
          {text.ask}
        </Button>
      )}
      <Menu
        items={[
          isLinked && { label: text.askAddress, onSelect: () => setDialog('account') },
          isLinked && { label: text.askCall, onSelect: () => setDialog('call') },
          { label: text.rename, onSelect: () => setDialog('rename') },
          isLinked && { label: text.unlink, danger: true, onSelect: () => setDialog('unlink') },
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
        <Notice tone="warning" title={text.refusedTitle}>
          {refused}
        </Notice>
      )}
      <History link={link} />
      {isLinked && <LinkPermissions link={link} />}
      {isLinked && <LinkRoutes link={link} />}
      {(dialog === 'payment' || dialog === 'account' || dialog === 'call') && (
        <AskDialog kind={dialog} link={link} onClose={close} />
      )}
      {dialog === 'rename' && <RenameDialog link={link} onClose={close} />}
      {dialog === 'unlink' && (
        <FormDialog
          danger
          title={text.unlinkTitle(name)}
          description={text.unlinkDetail}
          submitLabel={text.unlink}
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
      <Screen title={appText.screens.links} onBack={() => navigate('links')}>
        <ErrorNotice error={error} />
      </Screen>
    )
  );
}
