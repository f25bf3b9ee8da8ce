import { useEffect } from 'react';
import type { StampView, Subject } from '../../../shared/contract/stamps';
import { t } from '../../../shared/messages/translate';
import { useQuery, type Query } from '../../core/use-query';

const ASK_AGAIN_MS = 3000;

export function sentenceFor({ state, proof }: StampView): string | undefined {
  if (state === 'unchanged' || state === 'changed-here' || state === 'mismatch')
    return (
      proof &&
      t(`stamps.states.${state}`, {
        time: proof.time,
        address: proof.own ? t('stamps.ownAddress', { address: proof.address }) : proof.address,
      })
    );
  return t(`stamps.unproven.${state}`);
}

export function networkNote({ network }: StampView): string {
  return network ? t('stamps.on', { network: network.name, kind: network.kind }) : '';
}

/** What a work's receipts prove, asked again while one waits for its network. */
export function useStamps(subject: Subject, sha256?: string): Query<StampView[]> {
  const query = useQuery(
    'stamps.check',
    { subject, sha256 },
    { refreshOn: ['library.changed', 'networks.changed'] },
  );
  const { data, refresh } = query;
  const isWaiting = data?.some(({ state }) => state === 'waiting');
  useEffect(() => {
    if (!isWaiting) return;
    const timer = setInterval(refresh, ASK_AGAIN_MS);
    return () => clearInterval(timer);
  }, [isWaiting, refresh]);
  return query;
}
