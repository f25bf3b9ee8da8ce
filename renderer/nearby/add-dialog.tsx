import { useState, type ReactNode } from 'react';
import { nearbyText } from '../../shared/text/nearby';
import { call } from '../core/bridge';
import { FormDialog } from '../ui/dialog';
import { TextField } from '../ui/fields';

const text = nearbyText.add;

export function AddDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [address, setAddress] = useState('');
  return (
    <FormDialog
      title={text.title}
      description={text.detail}
      submitLabel={text.submit}
      disabled={!address.trim()}
      onSubmit={() => call('peers.add', { address })}
      onClose={onClose}
    >
      <TextField
        label={text.label}
        placeholder={text.example}
        maxLength={300}
        value={address}
        onChange={setAddress}
      />
    </FormDialog>
  );
}
