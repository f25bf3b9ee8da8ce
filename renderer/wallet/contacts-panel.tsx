import { Pencil, Trash2, UserRound, UserRoundPlus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Payee } from '../../shared/contract/wallet';
import { commonText } from '../../shared/text/common';
import { walletText } from '../../shared/text/wallet';
import { call } from '../core/bridge';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { List, Row } from '../ui/list';
import { Loaded } from '../ui/loaded';
import { Menu } from '../ui/menu';
import { EmptyState } from '../ui/status';
import { attempt, toast } from '../ui/toasts';
import { setSending } from './place';

const text = walletText.contacts;

export function ContactDialog({
  networkId,
  contact,
  onClose,
}: {
  networkId: string;
  contact: Partial<Payee>;
  onClose: () => void;
}): ReactNode {
  const [name, setName] = useState(contact.name ?? '');
  const [address, setAddress] = useState(contact.address ?? '');
  return (
    <FormDialog
      title={contact.name ? text.edit : text.add}
      submitLabel={commonText.save}
      disabled={!name.trim() || !address.trim()}
      onSubmit={() => call('wallet.saveContact', { networkId, name, address })}
      onClose={onClose}
    >
      <TextField label={text.name} maxLength={80} value={name} onChange={setName} />
      <TextField
        label={text.address}
        maxLength={256}
        readOnly={!!contact.address}
        value={address}
        onChange={setAddress}
      />
    </FormDialog>
  );
}

export function ContactsPanel({ networkId, canPay }: { networkId: string; canPay: boolean }): ReactNode {
  const contacts = useQuery('wallet.contacts', { networkId });
  const [editing, setEditing] = useState<Partial<Payee>>();

  async function remove(contact: Required<Payee>): Promise<void> {
    await call('wallet.removeContact', { networkId, address: contact.address });
    const undo = (): void => attempt(call('wallet.saveContact', { networkId, ...contact }));
    toast(text.removed(contact.name), { action: { label: commonText.undo, run: undo } });
  }

  const add = (
    <Button icon={UserRoundPlus} onClick={() => setEditing({})}>
      {text.add}
    </Button>
  );
  const actionsFor = (contact: Required<Payee>): ReactNode => (
    <>
      {canPay && (
        <Button small onClick={() => setSending({ to: contact.address })}>
          {text.pay}
        </Button>
      )}
      <Menu
        label={text.menu(contact.name)}
        items={[
          { label: text.edit, icon: Pencil, onSelect: () => setEditing(contact) },
          { label: text.remove, icon: Trash2, danger: true, onSelect: () => attempt(remove(contact)) },
        ]}
      />
    </>
  );

  return (
    <>
      <Loaded query={contacts}>
        {(all) =>
          all.length === 0 ? (
            <EmptyState icon={UserRound} title={text.none} actions={add}>
              {text.noneDetail}
            </EmptyState>
          ) : (
            <>
              {add}
              <List label={text.title}>
                {all.map((contact) => (
                  <Row
                    key={contact.address}
                    icon={UserRound}
                    title={contact.name}
                    detail={<span className="mono">{contact.address}</span>}
                    end={actionsFor(contact)}
                  />
                ))}
              </List>
            </>
          )
        }
      </Loaded>
      {editing && (
        <ContactDialog networkId={networkId} contact={editing} onClose={() => setEditing(undefined)} />
      )}
    </>
  );
}
