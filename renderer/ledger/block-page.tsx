import type { ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { Copyable } from '../ui/copyable';
import { Card, Fact, Facts, Section, Stack } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { blockTitle, type Browsing } from './browsing';
import { Evidence, FailedChecks } from './evidence';
import { Pager, usePages } from './pager';
import { TransactionList } from './transaction-list';
import { FurtherFacts, PageLink, TimeFact } from './values';

export function BlockPage({ id, ...browsing }: Browsing & { id: string }): ReactNode {
  const pages = usePages();
  const query = useQuery(
    'explorer.block',
    { networkId: browsing.network.id, id, cursor: pages.cursor },
    { keepPrevious: true },
  );
  const labels = { back: t('explorer.earlierPage'), forward: t('explorer.laterPage') };
  return (
    <Loaded query={query}>
      {({
        blockName,
        height,
        hash,
        time,
        parentIds,
        facts,
        checks,
        transactions,
        transactionCount,
        next,
      }) => (
        <Stack gap={5}>
          <Section title={blockTitle(blockName, height, hash)}>
            <FailedChecks checks={checks} />
            <Card>
              <Facts>
                <TimeFact time={time} />
                {hash && (
                  <Fact label={t('explorer.hash')}>
                    <Copyable value={hash} label={t('common.copy.hash')} />
                  </Fact>
                )}
                {blockName === 'unit' && height !== null && (
                  <Fact label={t('explorer.chainIndex')}>{height}</Fact>
                )}
                {parentIds.length > 0 && (
                  <Fact label={t(`explorer.parents.${blockName}`)}>
                    <Stack gap={1}>
                      {parentIds.map((parentId) => (
                        <PageLink key={parentId} kind="block" id={parentId} open={browsing.open} />
                      ))}
                    </Stack>
                  </Fact>
                )}
                <FurtherFacts facts={facts} {...browsing} />
              </Facts>
            </Card>
          </Section>
          <Section
            title={t('explorer.transactions')}
            description={!!transactionCount && t('explorer.transactionCount', { count: transactionCount })}
            actions={<Pager pages={pages} next={next} busy={query.loading} labels={labels} />}
          >
            <TransactionList transactions={transactions} {...browsing} />
            {transactions.length === 0 && (
              <p className="muted">
                {transactionCount === 0 ? t('explorer.noTransactions') : t('explorer.unlistedTransactions')}
              </p>
            )}
          </Section>
          <Evidence checks={checks} about={blockName === 'block' ? 'block' : 'transaction'} />
        </Stack>
      )}
    </Loaded>
  );
}
