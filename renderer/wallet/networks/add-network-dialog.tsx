import { useState, type ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { FormDialog } from '../../ui/dialog';
import { TextField } from '../../ui/fields';
import { Checkbox } from '../../ui/toggles';
import { showNetwork } from '../screen-state';

export function AddNetworkDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState({ name: '', endpoint: '', chainId: '', symbol: 'ETH', depth: '12' });
  const [isTest, setIsTest] = useState(false);
  const field = (
    name: keyof typeof typed,
  ): { label: string; value: string; onChange: (value: string) => void } => ({
    label: t(`wallet.settings.own.${name}`),
    value: typed[name],
    onChange: (value) => setTyped({ ...typed, [name]: value }),
  });
  const chain = {
    ...typed,
    symbol: typed.symbol.trim(),
    chainId: Number(typed.chainId),
    depth: Number(typed.depth),
  };

  async function add(): Promise<void> {
    showNetwork((await call('networks.add', { ...chain, kind: isTest ? 'test' : 'main' })).id);
  }

  return (
    <FormDialog
      title={t('wallet.settings.own.add')}
      description={t('wallet.settings.own.detail')}
      submitLabel={t('wallet.settings.own.submit')}
      disabled={!Object.values(chain).every(Boolean)}
      onSubmit={add}
      onClose={onClose}
    >
      <TextField {...field('name')} maxLength={40} />
      <TextField {...field('endpoint')} hint={t('wallet.settings.own.endpointHint')} dir="ltr" />
      <div className="field-pair">
        <TextField {...field('chainId')} inputMode="numeric" dir="ltr" />
        <TextField {...field('symbol')} hint={t('wallet.settings.own.symbolHint')} maxLength={12} />
      </div>
      <TextField
        {...field('depth')}
        hint={t('wallet.settings.own.depthHint')}
        inputMode="numeric"
        dir="ltr"
      />
      <Checkbox label={t('wallet.settings.own.isTest')} checked={isTest} onChange={setIsTest} />
    </FormDialog>
  );
}
