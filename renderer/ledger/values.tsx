import type { ReactNode } from 'react';
import type { ExplorerAmount, ExplorerFact, ExplorerTarget } from '../../shared/contract/explorer';
import { formatDateTime } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import { Button } from '../ui/button';
import { Fact } from '../ui/layout';
import { Amount } from '../wallet/amount';
import type { Browsing } from './browsing';

export function Money({
  amount,
  network,
}: Pick<Browsing, 'network'> & { amount: ExplorerAmount }): ReactNode {
  const { units, ...asset } = amount;
  const sign = units.startsWith('-') ? '−' : undefined;
  return <Amount units={units.replace('-', '')} sign={sign} asset={asset} kind={network.kind} />;
}

/** Shows the id, unless given a `label`. */
export function PageLink({
  kind,
  id,
  label,
  open,
}: ExplorerTarget & Pick<Browsing, 'open'> & { label?: string }): ReactNode {
  return (
    <Button variant="link" onClick={() => open({ kind, id })}>
      {label ?? (
        <span className="mono" dir="ltr">
          {id}
        </span>
      )}
    </Button>
  );
}

export function TimeFact({ time }: { time: number | null }): ReactNode {
  return time !== null && <Fact label={t('explorer.time')}>{formatDateTime(time)}</Fact>;
}

function factValue(value: ExplorerFact['value'], { network, open }: Browsing): ReactNode {
  if (typeof value === 'string') return value;
  return 'units' in value ? <Money amount={value} network={network} /> : <PageLink {...value} open={open} />;
}

/** The lines that only this ledger has. */
export function FurtherFacts({ facts, ...browsing }: Browsing & { facts: ExplorerFact[] }): ReactNode {
  return facts.map(({ label, value }, position) => (
    <Fact key={position} label={label}>
      {factValue(value, browsing)}
    </Fact>
  ));
}
