import type { ReactNode } from 'react';
import type { HistoryItem } from '../../shared/contract/wallet';
import { walletText } from '../../shared/text/wallet';
import { Badge, type Tone } from '../ui/status';

const text = walletText.history;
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
  if (action !== 'payment') return text.actions[action];
  const sender = contact ?? paidBy;
  if (direction === 'in') return sender ? text.receivedFrom(sender) : text.received;
  // Whoever asks may name any address, so their name is not put on it.
  return contact ? text.sentTo(contact) : askedBy ? text.askedFor(askedBy) : text.sent;
}

export function StateBadge({ item }: { item: HistoryItem }): ReactNode {
  if (item.unclear) return <Badge tone="warning">{text.unclear}</Badge>;
  const cancellation = isPending(item) ? text.cancelling : text.cancelled;
  return <Badge tone={TONES[item.state]}>{item.cancelling ? cancellation : text.states[item.state]}</Badge>;
}
