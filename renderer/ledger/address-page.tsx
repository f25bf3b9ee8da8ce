import type { ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { Copyable } from '../ui/copyable';
import { Card, Fact, Facts, Section, Stack } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import type { Browsing } from './browsing';
import { Evidence, FailedChecks } from './evidence';
import { TransactionList } from './transaction-list';
import { FurtherFacts, Money } from './values';

export function AddressPage({ id, ...browsing }: Browsing & { id: string }): ReactNode {
  const { network } = browsing;
  return (
    <Loaded query={useQuery('explorer.address', { networkId: network.id, id })}>
      {({ address, balances, transactions, facts, checks }) => (
        <Stack gap={5}>
          <Section title={t('explorer.addressOn', { network: network.name })}>
            <FailedChecks checks={checks} />
            <Card>
              <Facts>
                <Fact label={t('explorer.address')}>
                  <Copyable value={address} label={t('common.copy.address')} />
                </Fact>
                <Fact label={t('explorer.balance')}>
                  <Stack gap={1}>
                    {balances.map((amount, position) => (
                      <strong key={position}>
                        <Money amount={amount} network={network} />
                      </strong>
                    ))}
                    {balances.length === 0 && t('explorer.noBalance')}
                  </Stack>
                </Fact>
                <FurtherFacts facts={facts} {...browsing} />
              </Facts>
            </Card>
          </Section>
          <Section title={t('explorer.latestTransactions')}>
            <TransactionList transactions={transactions ?? []} {...browsing} />
            {!transactions?.length && (
              <p className="muted">
                {transactions ? t('explorer.noTransactions') : t('explorer.unlistedForAddress')}
              </p>
            )}
          </Section>
          <Evidence checks={checks} about="other" />
        </Stack>
      )}
    </Loaded>
  );
}
