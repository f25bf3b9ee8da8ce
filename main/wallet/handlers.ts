import type { Handlers } from '../../shared/contract/define';
import type { AccountView, walletCalls } from '../../shared/contract/wallet';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { t } from '../../shared/messages/translate';
import { COIN, type Account } from '../ledgers/ledger';
import type { Books } from '../payments/books';
import { historyGaps } from './history/gaps';
import type { PaymentLinks } from './payment-links';
import type { Tracker } from '../payments/tracker';
import type { AccountSync } from './account-sync';

const notHere = (): AppError => new AppError('not-supported', msg('payments.error.notSupported'));

export function createWalletHandlers(
  books: Books,
  { watcher, tracker, links }: { watcher: AccountSync; tracker: Tracker; links: PaymentLinks },
): Handlers<typeof walletCalls> {
  const { accounts, assets, addressBook, history, ledgers, vault } = books;

  function toView({ key, ...account }: Account): AccountView {
    const { balances, checkedAt } = accounts.seen(account.id);
    const builtIn = assets.builtIn(account.networkId);
    return {
      ...account,
      watchOnly: key === null,
      checkedAt,
      balances: assets.list(account.networkId).map((asset) => ({
        asset,
        amount: balances.get(asset.id) ?? null,
        removable: !builtIn.includes(asset),
      })),
    };
  }

  function added(account: Account): AccountView {
    watcher.nudge(account.networkId);
    return toView(account);
  }

  const parseAddress = async (networkId: string, address: string): Promise<string> =>
    (await accounts.keys(networkId)).parseAddress(address);

  return {
    'wallet.accounts': async ({ networkId }) => (await accounts.list(networkId)).map(toView),
    'wallet.refresh': async ({ networkId }) => {
      tracker.lookOnce(ledgers.network(networkId).id);
      await watcher.refresh(networkId);
      return accounts.stored(networkId).map(toView);
    },
    'wallet.addAccount': async ({ networkId, label }) => added(await accounts.deriveNext(networkId, label)),
    'wallet.watch': async ({ networkId, address, label = t('payments.watchedLabel') }) =>
      added(accounts.add({ networkId, label, address: await parseAddress(networkId, address), key: null })),
    'wallet.importSecret': async ({ networkId, secret, label = t('payments.importedLabel') }) => {
      await accounts.list(networkId);
      const imported = await (await accounts.keys(networkId)).importSecret?.(secret);
      if (!imported) throw notHere();
      const { address, key, warnings } = imported;
      return { account: added(accounts.add({ networkId, label, address, key })), warnings };
    },
    'wallet.revealSecret': ({ accountId, password }) =>
      vault.withPassword(password, async () => {
        const account = await accounts.spending(accounts.get(accountId).networkId, accountId);
        const secret = await (await accounts.keys(account.networkId)).revealSecret?.(account);
        if (secret === undefined) throw notHere();
        return { secret };
      }),
    'wallet.renameAccount': ({ accountId, label }) => accounts.rename(accountId, label),
    'wallet.unwatch': ({ accountId }) => accounts.unwatch(accountId),
    'wallet.addressOfSecret': async ({ networkId, secret }) => ({
      address: await (await accounts.keys(networkId)).addressOfSecret(secret),
    }),
    'wallet.checkAddress': async ({ networkId, address }) => ({
      address: await parseAddress(networkId, address),
    }),
    'wallet.faucet': async ({ networkId, accountId }) => {
      const wallet = await books.walletOf(networkId);
      if (!wallet.faucet) throw new AppError('not-supported', msg('payments.error.noPlayMoney'));
      const watched = accounts.stored(networkId).find(({ id }) => id === accountId);
      await wallet.faucet((watched ?? (await accounts.spending(networkId, accountId))).address);
      await watcher.refresh(networkId);
    },
    'wallet.addToken': async ({ networkId, assetId }) => {
      const token = await (await books.walletOf(networkId)).describeAsset?.(assetId);
      if (!token) throw notHere();
      const asset = assets.add(networkId, token);
      watcher.nudge(networkId);
      return asset;
    },
    'wallet.removeToken': ({ networkId, assetId }) => assets.remove(networkId, assetId),
    'wallet.history': async ({ accountId, ...query }) => {
      const account = accounts.get(accountId);
      const gaps = await historyGaps(books, account);
      const { items, next } = history.page(account, query);
      for (const item of items) if (item.paymentId && tracker.isUnclear(item.paymentId)) item.unclear = true;
      return { items, next, gaps: gaps.length > 0 ? gaps : undefined };
    },
    'wallet.setLabel': ({ itemId, label }) => history.setLabel(itemId, label),
    'wallet.exportHistory': async ({ accountId, path }) => {
      const { exportHistory } = await import('./history/csv');
      const account = accounts.get(accountId);
      const gaps = await historyGaps(books, account);
      const rows = await exportHistory(
        history,
        { network: ledgers.network(account.networkId), account, gaps },
        path,
      );
      return { rows, gaps: gaps.length > 0 ? gaps : undefined };
    },
    'wallet.contacts': ({ networkId }) => addressBook.contacts(networkId),
    'wallet.findContact': async ({ networkId, address }) => ({
      contact: addressBook.find(networkId, await parseAddress(networkId, address)) ?? null,
    }),
    'wallet.saveContact': async ({ networkId, address, name }) =>
      addressBook.save(networkId, { name, address: await parseAddress(networkId, address) }),
    'wallet.removeContact': async ({ networkId, address }) =>
      addressBook.remove(networkId, await parseAddress(networkId, address)),
    'wallet.suggestPayees': ({ accountId, typed }) => addressBook.suggest(accounts.get(accountId), typed),
    'wallet.writeLink': async ({ accountId, assetId = COIN, amount }) => {
      const { networkId, address } = accounts.get(accountId);
      const request = { to: address, assetId, amount: amount === undefined ? undefined : BigInt(amount) };
      return { link: (await accounts.keys(networkId)).writeLink?.(request) ?? address };
    },
    'wallet.readLink': ({ link, networkId }) => links.view(link, networkId),
    'wallet.openedLink': ({ subject }) => links.opened(subject),
    'wallet.dismissLink': ({ subject }) => links.dismiss(subject),
  };
}
