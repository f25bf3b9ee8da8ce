import type { AccountView } from '../../../shared/contract/wallet';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import type { Ledgers } from '../../ledgers/feature';
import type { Account } from '../../ledgers/ledger';
import type { Vault } from '../../vault/vault';
import type { Wallet } from '../wallet';
import type { WalletHandlers } from './wallet-handlers';

type AccountHandlers = WalletHandlers<
  | 'accounts'
  | 'refresh'
  | 'addAccount'
  | 'watch'
  | 'importSecret'
  | 'revealSecret'
  | 'renameAccount'
  | 'unwatch'
  | 'addressOfSecret'
  | 'checkAddress'
  | 'faucet'
  | 'addToken'
  | 'removeToken'
>;

interface Uses extends Pick<Wallet, 'accounts' | 'assets' | 'sync' | 'onLedger'> {
  ledgers: Pick<Ledgers, 'network'>;
  vault: Pick<Vault, 'withPassword'>;
  checkPending: (networkId: string) => void;
}

const notSupported = (): AppError => new AppError('not-supported', msg('payments.error.notSupported'));

export function createAccountHandlers({
  ledgers,
  vault,
  accounts,
  assets,
  sync,
  onLedger,
  checkPending,
}: Uses): AccountHandlers {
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
    sync.refreshSoon(account.networkId);
    return toView(account);
  }

  return {
    'wallet.accounts': async ({ networkId }) => (await accounts.list(networkId)).map(toView),
    'wallet.refresh': async ({ networkId }) => {
      checkPending(ledgers.network(networkId).id);
      await sync.refresh(networkId);
      return accounts.stored(networkId).map(toView);
    },
    'wallet.addAccount': async ({ networkId, label }) => added(await accounts.deriveNext(networkId, label)),
    'wallet.watch': async ({ networkId, address, label = t('payments.watchedLabel') }) =>
      added(
        accounts.add({
          networkId,
          label,
          address: await accounts.parseAddress(networkId, address),
          key: null,
        }),
      ),
    'wallet.importSecret': async ({ networkId, secret, label = t('payments.importedLabel') }) => {
      await accounts.list(networkId);
      const imported = await (await accounts.keys(networkId)).importSecret?.(secret);
      if (!imported) throw notSupported();
      const { address, key, warnings } = imported;
      return { account: added(accounts.add({ networkId, label, address, key })), warnings };
    },
    'wallet.revealSecret': ({ accountId, password }) =>
      vault.withPassword(password, async () => {
        const account = await accounts.spending(accounts.get(accountId).networkId, accountId);
        const secret = await (await accounts.keys(account.networkId)).revealSecret?.(account);
        if (secret === undefined) throw notSupported();
        return { secret };
      }),
    'wallet.renameAccount': ({ accountId, label }) => accounts.rename(accountId, label),
    'wallet.unwatch': ({ accountId }) => accounts.unwatch(accountId),
    'wallet.addressOfSecret': async ({ networkId, secret }) => ({
      address: await (await accounts.keys(networkId)).addressOfSecret(secret),
    }),
    'wallet.checkAddress': async ({ networkId, address }) => ({
      address: await accounts.parseAddress(networkId, address),
    }),
    'wallet.faucet': async ({ networkId, accountId }) => {
      const wallet = await onLedger(networkId);
      if (!wallet.faucet) throw new AppError('not-supported', msg('payments.error.noPlayMoney'));
      const watched = accounts.stored(networkId).find(({ id }) => id === accountId);
      await wallet.faucet((watched ?? (await accounts.spending(networkId, accountId))).address);
      await sync.refresh(networkId);
    },
    'wallet.addToken': async ({ networkId, assetId }) => {
      const token = await (await onLedger(networkId)).describeAsset?.(assetId);
      if (!token) throw notSupported();
      const asset = assets.add(networkId, token);
      sync.refreshSoon(networkId);
      return asset;
    },
    'wallet.removeToken': ({ networkId, assetId }) => assets.remove(networkId, assetId),
  };
}
