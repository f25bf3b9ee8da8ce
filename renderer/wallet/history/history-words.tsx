import type { ReactNode } from 'react';
import type { HistoryItem } from '../../../shared/contract/wallet';
import { t } from '../../../shared/messages/translate';
import { Badge, type Tone } from '../../ui/status';

const TONES: Record<HistoryItem['state'], Tone> = {
  signed: 'warning',
  sent: 'accent',
  settled: 'success',
  failed: 'danger',
  replaced: 'neutral',
  expired: 'neutral',
};

export const isPending = ({ state }: HistoryItem): boolean => state === 'signed' || state === 'sent';

export function titleOf({ action, direction, contact, askedBy, paidBy }: HistoryItem): string {
  if (action !== 'payment') return t(`wallet.history.actions.${action}`);
  const sender = contact ?? paidBy;
  if (direction === 'in')
    return sender ? t('wallet.history.receivedFrom', { name: sender }) : t('wallet.history.received');
  // An asker may name any address, so the payment is not described as sent to them.
  return contact
    ? t('wallet.history.sentTo', { name: contact })
    : askedBy
      ? t('wallet.history.askedFor', { name: askedBy })
      : t('wallet.history.sent');
}

export function StateBadge({ item }: { item: HistoryItem }): ReactNode {
  if (item.unclear) return <Badge tone="warning">{t('wallet.history.unclear')}</Badge>;
  const cancellation = isPending(item) ? t('wallet.history.cancelling') : t('wallet.history.cancelled');
  return (
    <Badge tone={TONES[item.state]}>
      {item.cancelling ? cancellation : t(`wallet.history.states.${item.state}`)}
    </Badge>
  );
}
