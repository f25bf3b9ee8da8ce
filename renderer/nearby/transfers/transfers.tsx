import { useState, type ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Section } from '../../ui/layout';
import { List } from '../../ui/list';
import { attempt } from '../../ui/toasts';
import { hasEnded, TransferRow } from './transfer-row';

const PAGE = 25;
const MAX_SHOWN = 1000;

/** The transfers under way, then the history: with one device, or with all. */
export function Transfers({ deviceId }: { deviceId?: string }): ReactNode {
  const [limit, setLimit] = useState(PAGE);
  const transfers = useQuery('transfers.list', { limit, deviceId }, { keepPrevious: true }).data;
  if (!transfers?.length) return null;
  const clear = !deviceId && transfers.some(hasEnded) && (
    <Button small variant="quiet" onClick={() => attempt(call('transfers.clear', {}))}>
      {t('nearby.transfers.clear')}
    </Button>
  );
  return (
    <Section title={t('nearby.transfers.title')} actions={clear}>
      <List label={t('nearby.transfers.title')}>
        {transfers.map((transfer) => (
          <TransferRow key={transfer.id} transfer={transfer} canRemove />
        ))}
      </List>
      {transfers.length === limit && limit < MAX_SHOWN && (
        <Button onClick={() => setLimit(Math.min(limit * 2, MAX_SHOWN))}>{t('common.showMore')}</Button>
      )}
    </Section>
  );
}
