import { Box, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDateTime } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { IconButton } from '../ui/button';
import { Section } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Loaded } from '../ui/loaded';
import { blockTitle, type Browsing } from './browsing';
import { Pager, type Pages } from './pager';

export function LatestBlocks({ network, open, pages }: Browsing & { pages: Pages }): ReactNode {
  const latest = useQuery(
    'explorer.latest',
    { networkId: network.id, cursor: pages.cursor },
    { keepPrevious: true },
  );
  const blockName = latest.data?.blockName ?? 'block';
  const actions = (
    <>
      <Pager
        pages={pages}
        next={latest.data?.next}
        busy={latest.loading}
        labels={{ back: t('explorer.newer'), forward: t('explorer.older') }}
      />
      <IconButton small icon={RefreshCw} label={t('explorer.refresh')} onClick={latest.refresh} />
    </>
  );
  return (
    <Section
      title={t(`explorer.latest.${blockName}`)}
      description={t('explorer.evidence.listed')}
      actions={actions}
    >
      <Loaded query={latest}>
        {({ blocks }) =>
          blocks.length === 0 ? (
            <p className="muted">{t('explorer.noBlocks')}</p>
          ) : (
            <List label={t(`explorer.latest.${blockName}`)}>
              {blocks.map(({ id, height, hash, time, transactionCount }) => (
                <Row
                  key={id}
                  icon={Box}
                  tone={transactionCount === 0 ? 'neutral' : 'accent'}
                  title={blockTitle(blockName, height, hash)}
                  detail={time !== null && formatDateTime(time)}
                  end={
                    transactionCount !== null && (
                      <span className="muted">
                        {t('explorer.transactionCount', { count: transactionCount })}
                      </span>
                    )
                  }
                  onOpen={() => open({ kind: 'block', id })}
                />
              ))}
            </List>
          )
        }
      </Loaded>
    </Section>
  );
}
