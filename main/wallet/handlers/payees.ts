import { COIN } from '../../ledgers/ledger';
import type { Wallet } from '../wallet';
import type { WalletHandlers } from './wallet-handlers';

type PayeeHandlers = WalletHandlers<
  | 'contacts'
  | `${'find' | 'save' | 'remove'}Contact`
  | 'suggestPayees'
  | `${'write' | 'read' | 'opened' | 'dismiss'}Link`
>;

/** Contacts, and links that ask for a payment. */
export function createPayeeHandlers({
  accounts,
  addressBook,
  paymentLinks,
}: Pick<Wallet, 'accounts' | 'addressBook' | 'paymentLinks'>): PayeeHandlers {
  return {
    'wallet.contacts': ({ networkId }) => addressBook.contacts(networkId),
    'wallet.findContact': async ({ networkId, address }) => ({
      contact: addressBook.find(networkId, await accounts.parseAddress(networkId, address)) ?? null,
    }),
    'wallet.saveContact': async ({ networkId, address, name }) =>
      addressBook.save(networkId, { name, address: await accounts.parseAddress(networkId, address) }),
    'wallet.removeContact': async ({ networkId, address }) =>
      addressBook.remove(networkId, await accounts.parseAddress(networkId, address)),
    'wallet.suggestPayees': ({ accountId, typed }) => addressBook.suggest(accounts.get(accountId), typed),
    'wallet.writeLink': async ({ accountId, assetId = COIN, amount }) => {
      const { networkId, address } = accounts.get(accountId);
      const request = { to: address, assetId, amount: amount === undefined ? undefined : BigInt(amount) };
      return { link: (await accounts.keys(networkId)).writeLink?.(request) ?? address };
    },
    'wallet.readLink': ({ link, networkId }) => paymentLinks.view(link, networkId),
    'wallet.openedLink': ({ subject }) => paymentLinks.opened(subject),
    'wallet.dismissLink': ({ subject }) => paymentLinks.dismiss(subject),
  };
}
