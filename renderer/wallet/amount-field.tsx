import type { ReactNode } from 'react';
import { formatAmount, formatUnits, readAmount, type AmountReading } from '../../shared/amounts';
import type { Asset } from '../../shared/contract/networks';
import { t } from '../../shared/messages/translate';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { Stack } from '../ui/layout';
import { Notice } from '../ui/status';

type Unit = Pick<Asset, 'symbol' | 'decimals'>;

/** Undefined until what is typed is one amount, above zero and beyond doubt. */
export function typedUnits(typed: string, { decimals, symbol }: Unit): bigint | undefined {
  const reading = readAmount(typed, decimals, symbol);
  return reading.kind === 'amount' && reading.units > 0n ? reading.units : undefined;
}

/** An amount as text for the field, in a form that cannot be read in two ways. */
export function asTyped(units: bigint | string, { decimals }: Unit): string {
  const typed = formatUnits(units, decimals);
  return readAmount(typed, decimals).kind === 'ambiguous' ? `${typed}0` : typed;
}

interface AmountFieldProps {
  /** For an amount that may be left out, and so may be zero. */
  label?: string;
  hint?: ReactNode;
  asset: Unit;
  value: string;
  onChange: (typed: string) => void;
  /** Inside the box, after the unit. */
  end?: ReactNode;
}

function describeFault(
  why: Extract<AmountReading, { kind: 'invalid' }>['why'],
  { symbol, decimals }: Unit,
): string {
  if (why === 'other-symbol') return t('wallet.amount.invalid.other-symbol', { symbol });
  if (why === 'too-many-decimals') return t('wallet.amount.invalid.too-many-decimals', { symbol, decimals });
  return t(`wallet.amount.invalid.${why}`);
}

/** Whoever reads a point as a thousands' mark would take 1.234 for more than it is. */
function describeFraction(units: bigint, asset: Unit): string {
  const amount = formatAmount(units, asset);
  const [whole = '0', fraction] = formatUnits(units, asset.decimals).split('.');
  return fraction ? t('wallet.amount.fraction', { amount, bound: Number(whole) + 1 }) : amount;
}

export function AmountField({ label, hint, asset, value, onChange, end }: AmountFieldProps): ReactNode {
  const reading = readAmount(value, asset.decimals, asset.symbol);
  const isBegun = !/^\s*[.,]?$/.test(value);
  const error = isBegun && reading.kind === 'invalid' ? describeFault(reading.why, asset) : undefined;
  // A hint and no error, since 0.5 begins with a zero too.
  const needsMore = label === undefined && reading.kind === 'amount' && reading.units === 0n;
  const note = needsMore ? (
    <>
      <strong>{t('wallet.amount.zero')}</strong> {hint}
    </>
  ) : (
    hint
  );
  const choice = (units: bigint, words: string): ReactNode => (
    <Button small onClick={() => onChange(asTyped(units, asset))}>
      {words}
    </Button>
  );
  const unit = (
    <>
      <span className="muted">{asset.symbol}</span>
      {end}
    </>
  );
  return (
    <Stack gap={2}>
      <TextField
        value={value}
        onChange={onChange}
        error={error}
        label={label ?? t('wallet.amount.label')}
        hint={note}
        dir="ltr"
        inputMode="decimal"
        end={unit}
      />
      {reading.kind === 'ambiguous' && (
        <Notice
          tone="warning"
          title={t('wallet.amount.ambiguous')}
          actions={
            <>
              {choice(reading.asFraction, describeFraction(reading.asFraction, asset))}
              {choice(reading.asThousands, formatAmount(reading.asThousands, asset))}
            </>
          }
        />
      )}
    </Stack>
  );
}
