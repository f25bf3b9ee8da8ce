import { useState, type ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { FormDialog } from '../../ui/dialog';
import { TextField } from '../../ui/fields';

export function AddDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [address, setAddress] = useState('');
  return (
    <FormDialog
      title={t('nearby.add.title')}
      description={t('nearby.add.detail')}
      submitLabel={t('nearby.add.submit')}
      disabled={!address.trim()}
      onSubmit={() => call('peers.add', { address })}
      onClose={onClose}
    >
      <TextField
        label={t('nearby.add.label')}
        placeholder={t('nearby.add.example')}
        maxLength={300}
        value={address}
        onChange={setAddress}
      />
    </FormDialog>
  );
}
