import { msg } from '../../../../shared/messages/message';
import type { Conversation } from '../../../inbox/source';
import type { Database } from '../../../storage/database';
import { obyteNetwork } from '../networks';

export interface Contact {
  /** The network and the device address, which also names the conversation. */
  key: string;
  networkId: string;
  pubkey: string;
  /** Its hub, then the former ones at which it still collects mail. */
  hubs: string[];
  name: string;
  /** `asked`: we entered its code, and have no answer. `refused`: it said that the code was used or expired. */
  state: 'asked' | 'refused' | 'paired' | 'ended';
}

type Row = Omit<Contact, 'hubs'> & { hubs: string };

const SELECT = 'SELECT key, network_id AS networkId, pubkey, hubs, name, state FROM obyte_contacts';
const toContact = (row: Row): Contact => ({ ...row, hubs: row.hubs.split(',') });

export function findContact(db: Database, key: string): Contact | undefined {
  const row = db.get<Row>(`${SELECT} WHERE key = ?`, [key]);
  return row && toContact(row);
}

/** All but those whose pairing has ended. */
export function currentContacts(db: Database, networkId: string): Contact[] {
  return db.all<Row>(`${SELECT} WHERE network_id = ? AND state != 'ended'`, [networkId]).map(toContact);
}

export function isCurrent(contact: Contact | undefined): contact is Contact {
  return contact !== undefined && contact.state !== 'ended';
}

export function saveContact(db: Database, { key, networkId, pubkey, hubs, name, state }: Contact): void {
  db.run(
    'INSERT OR REPLACE INTO obyte_contacts (key, network_id, pubkey, hubs, name, state) VALUES (?, ?, ?, ?, ?, ?)',
    [key, networkId, pubkey, hubs.join(), name, state],
  );
}

export function conversationOf({ key, name, networkId }: Contact): Conversation {
  return {
    key,
    title: name,
    subtitle: msg('obyte.chat.subtitle', { network: obyteNetwork(networkId).name }),
  };
}
