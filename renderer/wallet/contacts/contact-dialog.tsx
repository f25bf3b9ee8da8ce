import { useState, type ReactNode } from 'react';
import type { Payee } from '../../../shared/contract/wallet';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useAction } from '../../core/use-action';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { TextField } from '../../ui/fields';
import { Address } from '../address';

interface ContactDialogProps {
  networkId: string;
  /** A contact that has a name already is being renamed. */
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
        title={t('wallet.contacts.alreadySaved')}
        description={t('wallet.contacts.askToRename', { before: earlier.name, after: name.trim() })}
        error={save.error}
        onClose={() => setEarlier(undefined)}
        actions={
          <>
            <Button busy={save.busy} onClick={save.run}>
              {t('wallet.contacts.edit')}
            </Button>
            <Button variant="primary" onClick={onClose}>
              {t('wallet.contacts.keepName')}
            </Button>
          </>
        }
      >
        <Address value={earlier.address} />
      </Dialog>
    );

  return (
    <Dialog
      title={contact.name ? t('wallet.contacts.edit') : t('wallet.contacts.add')}
      error={save.error}
      onSubmit={save.run}
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>{t('common.cancel')}</Button>
          <Button type="submit" variant="primary" busy={save.busy} disabled={!name.trim() || !address.trim()}>
            {t('common.save')}
          </Button>
        </>
      }
    >
      <TextField label={t('wallet.contacts.name')} maxLength={80} value={name} onChange={setName} />
      <TextField
        label={t('wallet.contacts.address')}
        maxLength={256}
        readOnly={!!contact.address}
        value={address}
        onChange={setAddress}
      />
    </Dialog>
  );
}
