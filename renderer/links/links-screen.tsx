import { ChevronRight, Hourglass, Link2, Plus, Unlink } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { LinkView } from '../../shared/contract/links';
import { appText } from '../../shared/text/app';
import { linksScreenText as text } from '../../shared/text/links-screen';
import { navigate, useParams } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Screen, Section } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Loaded } from '../ui/loaded';
import { Badge, EmptyState } from '../ui/status';
import { AddLinkDialog } from './add-link-dialog';
import { AskDialog } from './ask-dialog';
import { LinkDetail } from './link-detail';
import { showPairing } from './pairing-dialog';
import { GatedScreen } from './unlock-first';

function LinkedRow({ link }: { link: LinkView }): ReactNode {
  const [asking, setAsking] = useState(false);
  const { id: linkId, name, satchel, near, undelivered, linkedAt = 0 } = link;
  const whereabouts = satchel ? (near ? text.near : text.away) : text.otherKind;
  return (
    <Row
      icon={Link2}
      title={name}
      badges={<Badge tone={near ? 'success' : 'neutral'}>{whereabouts}</Badge>}
      detail={undelivered > 0 && !near ? text.undelivered(undelivered) : text.since(linkedAt)}
      onOpen={() => navigate('links', { linkId })}
      end={
        <>
          <Button small onClick={() => setAsking(true)}>
            {text.detail.ask}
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
      title={state === 'invited' ? text.invitation : name}
      detail={unfinished ? text.states[state] : ending}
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
      {text.add}
    </Button>
  );
  const among = (...states: LinkView['state'][]): LinkView[] =>
    query.data?.filter(({ state }) => states.includes(state)) ?? [];
  return (
    <Screen
      title={appText.screens.links}
      description={text.description}
      actions={query.data?.length ? add : undefined}
    >
      <Loaded query={query}>
        {(links) =>
          links.length === 0 && (
            <EmptyState icon={Link2} title={text.empty} actions={add}>
              {text.emptyDetail}
            </EmptyState>
          )
        }
      </Loaded>
      <Group title={text.unfinished} links={among('invited', 'asking', 'waiting')} />
      <Group title={text.linked} links={among('linked')} />
      <Group title={text.ended} links={among('ended')} />
      {adding && <AddLinkDialog onClose={() => setAdding(false)} />}
    </Screen>
  );
}

export function LinksScreen(): ReactNode {
  const { linkId } = useParams();
  return (
    <GatedScreen title={appText.screens.links}>
      {linkId ? <LinkDetail key={linkId} linkId={linkId} /> : <Overview />}
    </GatedScreen>
  );
}
