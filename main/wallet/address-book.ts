import type { Payee } from '../../shared/contract/wallet';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Account } from '../ledgers/ledger';
import { likenessOf } from './likeness';

const MAX_CONTACTS = 2000;
const MAX_SUGGESTIONS = 6;
const RECENT_ROWS = 200;
/** This condition is spelt as in the SQL index of payees. Approvals and calls are among these rows. */
const SENT = "direction = 'out' AND state NOT IN ('failed', 'replaced', 'expired')";
const PAID = `${SENT} AND amount <> '0'`;
/** A watched address may be anybody's, so whom it paid vouches for nothing. */
const NOT_WATCHED = 'account_id NOT IN (SELECT id FROM wallet_accounts WHERE key IS NULL)';

interface Named extends Required<Payee> {
  since: number;
}

/** How well the user knows an address. */
interface Familiarity {
  /** The address's name as a contact or as one of our accounts. */
  name: string | undefined;
  /** Paid, approved, called or written to. */
  dealtWith: boolean;
  /** A different address that looks the same, and that the user knew first. */
  resembles: Payee | undefined;
}

/** The addresses that the user knows: contacts, their own, and those they have paid. Never those that only sent. */
export interface AddressBook {
  contacts(networkId: string): Required<Payee>[];
  find(networkId: string, address: string): Required<Payee> | undefined;
  save(networkId: string, contact: Required<Payee>): void;
  remove(networkId: string, address: string): void;
  /** The lookup remembers its answers, so use one for one page or one draft. */
  familiarities(networkId: string): (address: string) => Familiarity;
  /** Apart from `familiarities`, which the index alone answers and a page asks for every row. */
  wasPaid(networkId: string, address: string): boolean;
  /** The addresses whose name contains `search`, which is in lower case. */
  named(networkId: string, search: string): string[];
  suggest(account: Account, typed: string): Payee[];
}

export function createAddressBook(
  { db, events }: Pick<Context, 'db' | 'events'>,
  ledgers: Pick<Ledgers, 'network'>,
): AddressBook {
  const likenessOn = (networkId: string, address: string): string =>
    likenessOf(address, ledgers.network(networkId));

  const contacts = (networkId: string): Named[] =>
    db.all<Named>(
      'SELECT address, name, added_at AS since FROM wallet_contacts WHERE network_id = ? ORDER BY name COLLATE NOCASE',
      [networkId],
    );

  const ownAccounts = (networkId: string): Named[] =>
    db.all<Named>(
      'SELECT address, label AS name, added_at AS since FROM wallet_accounts WHERE network_id = ?',
      [networkId],
    );

  const allNamed = (networkId: string): Named[] => [...contacts(networkId), ...ownAccounts(networkId)];

  function lookUp(networkId: string, address: string, own: Named[]): Familiarity {
    const likeness = likenessOn(networkId, address);
    const alike = [
      // A row without a name is a payee.
      ...db.all<Omit<Named, 'name'> & { name: string | null }>(
        `SELECT address, name, added_at AS since FROM wallet_contacts WHERE network_id = ?1 AND likeness = ?2
         UNION ALL SELECT counterparty, NULL, min(time) FROM wallet_history
           WHERE network_id = ?1 AND likeness = ?2 AND ${SENT} AND ${NOT_WATCHED} GROUP BY counterparty`,
        [networkId, likeness],
      ),
      ...own.filter((account) => likenessOn(networkId, account.address) === likeness),
    ];
    const nameOf = (wanted: string): string | undefined =>
      alike.find((entry) => entry.address === wanted && entry.name !== null)?.name ?? undefined;
    const first = [...alike].sort((a, b) => a.since - b.since)[0]?.address ?? address;
    return {
      name: nameOf(address),
      dealtWith: alike.some((entry) => entry.address === address && entry.name === null),
      resembles: first === address ? undefined : { address: first, name: nameOf(first) },
    };
  }

  function familiarities(networkId: string): (address: string) => Familiarity {
    const own = ownAccounts(networkId);
    const known = new Map<string, Familiarity>();
    return (address) => {
      const familiarity = known.get(address) ?? lookUp(networkId, address, own);
      known.set(address, familiarity);
      return familiarity;
    };
  }

  return {
    contacts,
    find: (networkId, address) => contacts(networkId).find((contact) => contact.address === address),
    familiarities,
    wasPaid: (networkId, address) =>
      db.get(
        `SELECT 1 FROM wallet_history
         WHERE network_id = ? AND likeness = ? AND counterparty = ? AND ${PAID} AND ${NOT_WATCHED} LIMIT 1`,
        [networkId, likenessOn(networkId, address), address],
      ) !== undefined,
    named: (networkId, search) =>
      allNamed(networkId)
        .filter(({ name }) => name.toLowerCase().includes(search))
        .map(({ address }) => address),
    save(networkId, { address, name }) {
      if (contacts(networkId).filter((contact) => contact.address !== address).length >= MAX_CONTACTS)
        throw new AppError('too-many-contacts', msg('payments.error.tooManyContacts', { max: MAX_CONTACTS }));
      db.run(
        `INSERT INTO wallet_contacts (network_id, address, likeness, name, added_at) VALUES (?, ?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET name = excluded.name`,
        [networkId, address, likenessOn(networkId, address), name, Date.now()],
      );
      events.emit('wallet.changed');
    },
    remove(networkId, address) {
      db.run('DELETE FROM wallet_contacts WHERE network_id = ? AND address = ?', [networkId, address]);
      events.emit('wallet.changed');
    },
    suggest(account, typed) {
      const search = typed.trim().toLowerCase();
      const familiarity = familiarities(account.networkId);
      const recent = db.all<Payee>(
        `SELECT counterparty AS address FROM wallet_history
         WHERE account_id = ? AND ${PAID} AND action = 'payment' AND counterparty IS NOT NULL ORDER BY time DESC LIMIT ?`,
        [account.id, RECENT_ROWS],
      );
      const found = new Map<string, Payee>();
      for (const { address, name } of [...allNamed(account.networkId), ...recent]) {
        if (found.size === MAX_SUGGESTIONS) break;
        const matches = address.toLowerCase().startsWith(search) || name?.toLowerCase().includes(search);
        if (matches && address !== account.address && !found.has(address) && !familiarity(address).resembles)
          found.set(address, { address, name });
      }
      return [...found.values()];
    },
  };
}
