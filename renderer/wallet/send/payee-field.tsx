import type { ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { useQuery } from '../../core/use-query';
import { TextField } from '../../ui/fields';
import { Stack } from '../../ui/layout';
import { List, Row } from '../../ui/list';

const MAX_SHOWN = 3;

interface PayeeFieldProps {
  accountId: string;
  value: string;
  error: string | undefined;
  onChange: (typed: string) => void;
}

export function PayeeField({ accountId, value, error, onChange }: PayeeFieldProps): ReactNode {
  const typed = value.trim().slice(0, 256);
  const payees =
    useQuery('wallet.suggestPayees', { accountId, typed }, { keepPrevious: true, enabled: typed !== '' })
      .data ?? [];
  const chosen = payees.find(({ address }) => address.toLowerCase() === typed.toLowerCase());
  const hint = chosen ? <bdi>{chosen.name ?? t('wallet.send.paidBefore')}</bdi> : t('wallet.send.toHint');
  return (
    <Stack gap={2}>
      <TextField label={t('wallet.send.to')} hint={hint} error={error} value={value} onChange={onChange} />
      {!chosen && payees.length > 0 && (
        <List label={t('wallet.send.suggestions')}>
          {payees.slice(0, MAX_SHOWN).map(({ address, name }) => (
            <Row
              key={address}
              title={name ?? t('wallet.send.paidBefore')}
              detail={<span className="mono">{address}</span>}
              onOpen={() => onChange(address)}
            />
          ))}
        </List>
      )}
    </Stack>
  );
}
