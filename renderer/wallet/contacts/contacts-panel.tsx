import { Pencil, Trash2, UserRound, UserRoundPlus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Payee } from '../../../shared/contract/wallet';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { List, Row } from '../../ui/list';
import { Loaded } from '../../ui/loaded';
import { Menu } from '../../ui/menu';
import { EmptyState } from '../../ui/status';
import { attempt, toast } from '../../ui/toasts';
import { ContactDialog } from './contact-dialog';
import { setSending } from '../screen-state';

export function ContactsPanel({ networkId, canPay }: { networkId: string; canPay: boolean }): ReactNode {
  const contacts = useQuery('wallet.contacts', { networkId });
  const [editing, setEditing] = useState<Partial<Payee>>();

  /** The address may have been saved under another name since. */
  async function putBack(contact: Required<Payee>): Promise<void> {
    const saved = (await call('wallet.findContact', { networkId, address: contact.address })).contact;
    if (saved) toast(t('wallet.contacts.savedAs', { name: saved.name }));
    else await call('wallet.saveContact', { networkId, ...contact });
  }

  async function remove(contact: Required<Payee>): Promise<void> {
    await call('wallet.removeContact', { networkId, address: contact.address });
    const undo = (): void => attempt(putBack(contact));
    toast(t('wallet.contacts.removed', { name: contact.name }), {
      action: { label: t('common.undo'), run: undo },
    });
  }

  const add = (
    <Button icon={UserRoundPlus} onClick={() => setEditing({})}>
      {t('wallet.contacts.add')}
    </Button>
  );
  const actionsFor = (contact: Required<Payee>): ReactNode => (
    <>
      {canPay && (
        <Button small onClick={() => setSending({ to: contact.address })}>
          {t('wallet.contacts.pay')}
        </Button>
      )}
      <Menu
        label={t('wallet.contacts.menu', { name: contact.name })}
        items={[
          { label: t('wallet.contacts.edit'), icon: Pencil, onSelect: () => setEditing(contact) },
          {
            label: t('wallet.contacts.remove'),
            icon: Trash2,
            danger: true,
            onSelect: () => attempt(remove(contact)),
          },
        ]}
      />
    </>
  );

  return (
    <>
      <Loaded query={contacts}>
        {(all) =>
          all.length === 0 ? (
            <EmptyState icon={UserRound} title={t('wallet.contacts.none')} actions={add}>
              {t('wallet.contacts.noneDetail')}
            </EmptyState>
          ) : (
            <>
              {add}
              <List label={t('wallet.contacts.title')}>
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
