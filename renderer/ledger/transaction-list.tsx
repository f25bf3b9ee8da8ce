import { ArrowRightLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TransactionSummary } from '../../shared/contract/explorer';
import { t } from '../../shared/messages/translate';
import { List, Row } from '../ui/list';
import { shorten, type Browsing } from './browsing';
import { Money } from './values';

function describeParties(from: string | null, to: string | undefined): string | undefined {
  if (from && to) return t('explorer.parties.both', { from: shorten(from), to: shorten(to) });
  if (from) return t('explorer.parties.from', { from: shorten(from) });
  return to ? t('explorer.parties.to', { to: shorten(to) }) : undefined;
}

export function TransactionList({
  transactions,
  network,
  open,
}: Browsing & { transactions: TransactionSummary[] }): ReactNode {
  return (
    <List label={t('explorer.transactions')}>
      {transactions.map(({ id, kind, from, transfers: [first, ...others] }) => (
        <Row
          key={id}
          icon={ArrowRightLeft}
          title={kind}
          detail={describeParties(from, first?.to) ?? shorten(id)}
          end={
            <>
              {first && <Money amount={first.amount} network={network} />}
              {others.length > 0 && (
                <span className="muted small">{t('explorer.moreTransfers', { count: others.length })}</span>
              )}
            </>
          }
          onOpen={() => open({ kind: 'transaction', id })}
        />
      ))}
    </List>
  );
}
