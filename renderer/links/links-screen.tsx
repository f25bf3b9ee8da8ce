import { ChevronRight, Hourglass, Link2, Plus, Unlink } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { LinkView } from '../../shared/contract/links';
import { t } from '../../shared/messages/translate';
import { navigate, useParams } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Screen, Section } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Loaded } from '../ui/loaded';
import { Badge, EmptyState } from '../ui/status';
import { LinkDetail } from './link-detail';
import { AddLinkDialog } from './pairing/add-link-dialog';
import { showPairing } from './pairing/pairing-dialog';
import { AskDialog } from './requests/ask-dialog';
import { GatedScreen } from './unlock-first';

function LinkedRow({ link }: { link: LinkView }): ReactNode {
  const [asking, setAsking] = useState(false);
  const { id: linkId, name, satchel, near, undelivered, linkedAt = 0 } = link;
  const whereabouts = satchel
    ? near
      ? t('linksScreen.near')
      : t('linksScreen.away')
    : t('linksScreen.otherKind');
  return (
    <Row
      icon={Link2}
      title={name}
      badges={<Badge tone={near ? 'success' : 'neutral'}>{whereabouts}</Badge>}
      detail={
        undelivered > 0 && !near
          ? t('linksScreen.undelivered', { count: undelivered })
          : t('linksScreen.since', { at: linkedAt })
      }
      onOpen={() => navigate('links', { linkId })}
      end={
        <>
          <Button small onClick={() => setAsking(true)}>
            {t('linksScreen.detail.ask')}
          </Button>
          <ChevronRight className="muted" />
          {asking && <AskDialog kind="payment" link={link} onClose={() => setAsking(false)} />}
        </>
      }
    />
  );
}

function OtherRow({ link }: { link: LinkView }): ReactNode {
  const { id: linkId, name, state, ending } = link;
  const unfinished = state !== 'linked' && state !== 'ended';
  return (
    <Row
      icon={unfinished ? Hourglass : Unlink}
      tone={unfinished ? 'warning' : 'neutral'}
      title={state === 'invited' ? t('linksScreen.invitation') : name}
      detail={unfinished ? t(`linksScreen.states.${state}`) : ending}
      onOpen={() => (unfinished ? showPairing(link) : navigate('links', { linkId }))}
      end={<ChevronRight className="muted" />}
    />
  );
}

function Group({ title, links }: { title: string; links: LinkView[] }): ReactNode {
  return (
    links.length > 0 && (
      <Section title={title}>
        <List label={title}>
          {links.map((link) =>
            link.state === 'linked' ? (
              <LinkedRow key={link.id} link={link} />
            ) : (
              <OtherRow key={link.id} link={link} />
            ),
          )}
        </List>
      </Section>
    )
  );
}

function Overview(): ReactNode {
  const query = useQuery('links.list');
  const [adding, setAdding] = useState(false);
  const add = (
    <Button variant="primary" icon={Plus} onClick={() => setAdding(true)}>
      {t('linksScreen.add')}
    </Button>
  );
  const among = (...states: LinkView['state'][]): LinkView[] =>
    query.data?.filter(({ state }) => states.includes(state)) ?? [];
  return (
    <Screen
      title={t('app.screens.links')}
      description={t('linksScreen.description')}
      actions={query.data?.length ? add : undefined}
    >
      <Loaded query={query}>
        {(links) =>
          links.length === 0 && (
            <EmptyState icon={Link2} title={t('linksScreen.empty')} actions={add}>
              {t('linksScreen.emptyDetail')}
            </EmptyState>
          )
        }
      </Loaded>
      <Group title={t('linksScreen.unfinished')} links={among('invited', 'asking', 'waiting')} />
      <Group title={t('linksScreen.linked')} links={among('linked')} />
      <Group title={t('linksScreen.ended')} links={among('ended')} />
      {adding && <AddLinkDialog onClose={() => setAdding(false)} />}
    </Screen>
  );
}

export function LinksScreen(): ReactNode {
  const { linkId } = useParams();
  return (
    <GatedScreen title={t('app.screens.links')}>
      {linkId ? <LinkDetail key={linkId} linkId={linkId} /> : <Overview />}
    </GatedScreen>
  );
}
