import type { Payee } from '../../shared/contract/wallet';
import { AppError } from '../../shared/errors';
import type { Context } from '../context';
import type { Account } from '../ledgers/ledger';
import { likenessOf } from './likeness';

const MAX_CONTACTS = 2000;
const MAX_SUGGESTIONS = 6;
const RECENT_ROWS = 200;
const PAID = "direction = 'out' AND state NOT IN ('failed', 'replaced', 'expired')";

interface Named extends Required<Payee> {
  since: number;
}

export interface Standing {
  /** Its name as a contact or as one of our accounts. */
  name: string | undefined;
  paidBefore: boolean;
  /** A different address that looks the same, and that the user knew first. */
  resembles: Payee | undefined;
}

/** The addresses that the user knows: contacts, their own, and those they have paid. Never those that only sent. */
export interface AddressBook {
  contacts(networkId: string): Required<Payee>[];
  save(networkId: string, contact: Required<Payee>): void;
  remove(networkId: string, address: string): void;
  /** Reads the names once, for a whole page of questions. */
  on(networkId: string): { standing: (address: string) => Standing; named: (search: string) => string[] };
  suggest(account: Account, typed: string): Payee[];
}

export function createAddressBook({ db, events }: Context): AddressBook {
  const contacts = (networkId: string): Named[] =>
    db.all<Named>(
      'SELECT address, name, added_at AS since FROM wallet_contacts WHERE network_id = ? ORDER BY name COLLATE NOCASE',
      [networkId],
    );

  const allNamed = (networkId: string): Named[] => [
    ...contacts(networkId),
    ...db.all<Named>(
      'SELECT address, label AS name, added_at AS since FROM wallet_accounts WHERE network_id = ?',
      [networkId],
    ),
  ];

  function on(networkId: string): ReturnType<AddressBook['on']> {
    const named = allNamed(networkId).map((entry) => ({ ...entry, likeness: likenessOf(entry.address) }));
    const nameOf = (address: string): string | undefined =>
      named.find((entry) => entry.address === address)?.name;
    const standings = new Map<string, Standing>();

    function judge(address: string): Standing {
      const likeness = likenessOf(address);
      const paid = db.all<{ address: string; since: number }>(
        `SELECT counterparty AS address, min(time) AS since FROM wallet_history
         WHERE network_id = ? AND likeness = ? AND ${PAID} GROUP BY counterparty`,
        [networkId, likeness],
      );
      const [first] = [...paid, ...named.filter((entry) => entry.likeness === likeness)].sort(
        (a, b) => a.since - b.since,
      );
      return {
        name: nameOf(address),
        paidBefore: paid.some((entry) => entry.address === address),
        resembles:
          first && first.address !== address
            ? { address: first.address, name: nameOf(first.address) }
            : undefined,
      };
    }

    return {
      standing: (address) =>
        standings.get(address) ?? (standings.set(address, judge(address)).get(address) as Standing),
      named: (search) =>
        named.filter(({ name }) => name.toLowerCase().includes(search)).map(({ address }) => address),
    };
  }

  return {
    contacts,
    on,
    save(networkId, { address, name }) {
      if (contacts(networkId).filter((contact) => contact.address !== address).length >= MAX_CONTACTS)
        throw new AppError('too-many-contacts', `A network can have at most ${MAX_CONTACTS} contacts.`);
      db.run(
        `INSERT INTO wallet_contacts (network_id, address, name, added_at) VALUES (?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET name = excluded.name`,
        [networkId, address, name, Date.now()],
      );
      events.emit('wallet.changed');
    },
    remove(networkId, address) {
      db.run('DELETE FROM wallet_contacts WHERE network_id = ? AND address = ?', [networkId, address]);
      events.emit('wallet.changed');
    },
    suggest(account, typed) {
      const search = typed.trim().toLowerCase();
      const { standing } = on(account.networkId);
      const recent = db.all<Payee>(
        `SELECT counterparty AS address FROM wallet_history
         WHERE account_id = ? AND ${PAID} AND action = 'payment' AND counterparty IS NOT NULL ORDER BY time DESC LIMIT ?`,
        [account.id, RECENT_ROWS],
      );
      const found = new Map<string, Payee>();
      for (const { address, name } of [...allNamed(account.networkId), ...recent]) {
        if (found.size === MAX_SUGGESTIONS) break;
        const matches = address.toLowerCase().startsWith(search) || name?.toLowerCase().includes(search);
        if (matches && address !== account.address && !found.has(address) && !standing(address).resembles)
          found.set(address, { address, name });
      }
      return [...found.values()];
    },
  };
}
