import type { ReactNode } from 'react';
import { formatAmount, roundUnits } from '../../shared/amounts';
import type { Asset, NetworkView } from '../../shared/contract/networks';
import { t } from '../../shared/messages/translate';
import './amount.css';

interface AmountProps {
  units: bigint | string;
  asset: Pick<Asset, 'symbol' | 'decimals'>;
  kind: NetworkView['kind'];
  /** For a fee or a balance. Without it every digit is shown. */
  round?: 'up' | 'down';
  sign?: '+' | '−';
}

/** Money that is not real says so wherever it appears. */
export function Amount({ units, asset, kind, round, sign }: AmountProps): ReactNode {
  const shown = round ? roundUnits(units, asset.decimals, round) : units;
  return (
    <span className="amount" title={round && formatAmount(units, asset)}>
      <bdi className="numeric" dir="ltr">
        {sign}
        {formatAmount(shown, asset)}
      </bdi>
      {kind !== 'main' && <span className="amount-tag"> {t(`wallet.tags.${kind}`)}</span>}
    </span>
  );
}
