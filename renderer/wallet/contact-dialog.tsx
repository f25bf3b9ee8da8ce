import { useState, type ReactNode } from 'react';
import type { Payee } from '../../shared/contract/wallet';
import { commonText } from '../../shared/text/common';
import { walletText } from '../../shared/text/wallet';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { Address } from './address';

const text = walletText.contacts;

interface ContactDialogProps {
  networkId: string;
  /** With a name, it is being renamed. */
  contact: Partial<Payee>;
  onClose: () => void;
}

export function ContactDialog({ networkId, contact, onClose }: ContactDialogProps): ReactNode {
  const [name, setName] = useState(contact.name ?? '');
  const [address, setAddress] = useState(contact.address ?? '');
  const [earlier, setEarlier] = useState<Required<Payee>>();

  const save = useAction(async () => {
    if (!contact.name && !earlier) {
      const found = (await call('wallet.findContact', { networkId, address })).contact;
      if (found && found.name !== name.trim()) return setEarlier(found);
    }
    await call('wallet.saveContact', { networkId, name, address });
    onClose();
  });

  // A dialog of its own, with no submit button, so that a second Enter renames nobody.
  if (earlier)
    return (
      <Dialog
        key="rename"
        title={text.alreadySaved}
        description={text.askToRename(earlier.name, name.trim())}
        error={save.error}
        onClose={() => setEarlier(undefined)}
        actions={
          <>
            <Button busy={save.busy} onClick={save.run}>
              {text.edit}
            </Button>
            <Button variant="primary" onClick={onClose}>
              {text.keepName}
            </Button>
          </>
        }
      >
        <Address value={earlier.address} />
      </Dialog>
    );

  return (
    <Dialog
      title={contact.name ? text.edit : text.add}
      error={save.error}
      onSubmit={save.run}
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>{commonText.cancel}</Button>
          <Button type="submit" variant="primary" busy={save.busy} disabled={!name.trim() || !address.trim()}>
            {commonText.save}
          </Button>
        </>
      }
    >
      <TextField label={text.name} maxLength={80} value={name} onChange={setName} />
      <TextField
        label={text.address}
        maxLength={256}
        readOnly={!!contact.address}
        value={address}
        onChange={setAddress}
      />
    </Dialog>
  );
}
