import { ArrowDownLeft, ArrowUpRight, Download, ReceiptText, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Output } from '../../../shared/contract/client';
import type { NetworkView } from '../../../shared/contract/networks';
import type { AccountView, HistoryItem } from '../../../shared/contract/wallet';
import { formatWhen } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { saveAs } from '../../core/files';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { SearchField } from '../../ui/fields';
import { Inline } from '../../ui/layout';
import { List, Row } from '../../ui/list';
import { Loaded } from '../../ui/loaded';
import { Badge, EmptyState } from '../../ui/status';
import { attempt } from '../../ui/toasts';
import { Amount } from '../amount';
import { HistoryGaps } from './history-gaps';
import { HistoryItemDialog } from './history-item-dialog';
import { isPending, StateBadge, titleOf } from './history-words';

type PageCursor = NonNullable<Output<'wallet.history'>['next']>;

function HistoryRow({
  item,
  network,
  onOpen,
}: {
  item: HistoryItem;
  network: NetworkView;
  onOpen: () => void;
}): ReactNode {
  const isIn = item.direction === 'in';
  const moved = item.state === 'settled' || isPending(item);
  const about = item.label || item.summary;
  return (
    <Row
      icon={isIn ? ArrowDownLeft : ArrowUpRight}
      tone={item.resembles ? 'danger' : isIn ? 'success' : 'neutral'}
      title={titleOf(item)}
      onOpen={onOpen}
      badges={
        <>
          <StateBadge item={item} />
          {item.resembles && <Badge tone="danger">{t('wallet.history.lookAlike')}</Badge>}
        </>
      }
      detail={
        <div className="truncate">
          {formatWhen(item.time)}
          {(about ?? item.counterparty) && ' · '}
          {about ? <bdi>{about}</bdi> : <span className="mono">{item.counterparty}</span>}
        </div>
      }
      end={
        item.amount !== '0' && (
          <strong className="wallet-moved" data-direction={moved ? item.direction : 'none'}>
            <Amount units={item.amount} asset={item.asset} kind={network.kind} sign={isIn ? '+' : '−'} />
          </strong>
        )
      }
    />
  );
}

export function HistoryPanel({
  network,
  account,
}: {
  network: NetworkView;
  account: AccountView;
}): ReactNode {
  const accountId = account.id;
  const [search, setSearch] = useState('');
  const [trail, setTrail] = useState<PageCursor[]>([]);
  const [opened, setOpened] = useState<HistoryItem>();
  const page = useQuery(
    'wallet.history',
    { accountId, search, before: trail.at(-1) },
    { keepPrevious: true },
  );
  const exportAll = (): void =>
    attempt(
      saveAs(t('wallet.history.file', { networkId: network.id }), (path) =>
        call('wallet.exportHistory', { accountId, path }),
      ),
    );
  const next = page.data?.next;
  const empty = search ? (
    <EmptyState icon={SearchX} title={t('wallet.history.noMatch')}>
      {t('wallet.history.noMatchDetail')}
    </EmptyState>
  ) : (
    <EmptyState icon={ReceiptText} title={t('wallet.history.none')}>
      {network.capabilities.includes('faucet')
        ? t('wallet.history.nonePractice')
        : t('wallet.history.noneDetail')}
    </EmptyState>
  );

  return (
    <>
      {(search !== '' || !!page.data?.items.length || page.loading) && (
        <div className="wallet-tools">
          <SearchField
            label={t('wallet.history.search')}
            maxLength={256}
            value={search}
            onChange={(typed) => {
              setSearch(typed);
              setTrail([]);
            }}
          />
          <Button icon={Download} onClick={exportAll}>
            {t('wallet.history.export')}
          </Button>
        </div>
      )}
      <HistoryGaps gaps={page.data?.gaps ?? []} />
      <Loaded query={page}>
        {({ items }) =>
          items.length === 0 ? (
            // With a gap, nobody can say that there were no payments.
            (search !== '' || !page.data?.gaps) && empty
          ) : (
            <List label={t('wallet.history.title')}>
              {items.map((item) => (
                <HistoryRow key={item.id} item={item} network={network} onOpen={() => setOpened(item)} />
              ))}
            </List>
          )
        }
      </Loaded>
      {(next || trail.length > 0) && (
        <Inline justify="center">
          <Button disabled={trail.length === 0} onClick={() => setTrail(trail.slice(0, -1))}>
            {t('wallet.history.newer')}
          </Button>
          <Button disabled={!next} busy={page.loading} onClick={() => next && setTrail([...trail, next])}>
            {t('wallet.history.older')}
          </Button>
        </Inline>
      )}
      {network.historyLimits && <p className="muted small">{network.historyLimits}</p>}
      {opened && (
        <HistoryItemDialog
          network={network}
          item={page.data?.items.find(({ id }) => id === opened.id) ?? opened}
          onClose={() => setOpened(undefined)}
        />
      )}
    </>
  );
}
