import {
  ArrowDownLeft,
  ArrowUpRight,
  CirclePlus,
  Coins,
  Eye,
  EyeOff,
  Import,
  KeyRound,
  Pencil,
  Sparkles,
  X,
} from 'lucide-react';
import { useState, type ComponentType, type ReactNode } from 'react';
import type { Capability, NetworkView } from '../../../shared/contract/networks';
import type { AccountView } from '../../../shared/contract/wallet';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useAction } from '../../core/use-action';
import { Button, IconButton } from '../../ui/button';
import { Copyable } from '../../ui/copyable';
import { SelectField } from '../../ui/fields';
import { Card, Inline, Stack } from '../../ui/layout';
import { Menu } from '../../ui/menu';
import { Badge, ErrorNotice } from '../../ui/status';
import { attempt } from '../../ui/toasts';
import {
  AddTokenDialog,
  ImportDialog,
  RenameDialog,
  RevealDialog,
  WatchDialog,
  type AccountDialogProps,
} from './account-dialogs';
import { Amount } from '../amount';
import { setSending, showAccount } from '../screen-state';
import { ReceiveDialog } from './receive-dialog';

interface AccountCardProps {
  network: NetworkView;
  account: AccountView;
  accounts: AccountView[];
}

function Balance({
  held,
  network,
}: {
  held: AccountView['balances'][number];
  network: NetworkView;
}): ReactNode {
  if (held.amount === null) return `${t('wallet.account.unknown')} ${held.asset.symbol}`;
  return <Amount units={held.amount} asset={held.asset} kind={network.kind} round="down" />;
}

export function AccountCard({ network, account, accounts }: AccountCardProps): ReactNode {
  const networkId = network.id;
  const [open, setOpen] = useState<{ Dialog: ComponentType<AccountDialogProps> }>();
  const opens = (Dialog: ComponentType<AccountDialogProps>) => () => setOpen({ Dialog });
  const can = (capability: Capability): boolean => network.capabilities.includes(capability);
  const faucet = useAction(() => call('wallet.faucet', { networkId, accountId: account.id }));
  const addAccount = (): void =>
    attempt(call('wallet.addAccount', { networkId }).then(({ id }) => showAccount(id)));
  const [coin, ...tokens] = account.balances;

  const items = [
    { label: t('wallet.account.rename'), icon: Pencil, onSelect: opens(RenameDialog) },
    { label: t('wallet.account.add'), icon: CirclePlus, onSelect: addAccount },
    { label: t('wallet.account.watch'), icon: Eye, onSelect: opens(WatchDialog) },
    can('tokens') && { label: t('wallet.tokens.add'), icon: Coins, onSelect: opens(AddTokenDialog) },
    can('import-secret') && {
      label: t('wallet.account.import'),
      icon: Import,
      onSelect: opens(ImportDialog),
    },
    can('reveal-secret') &&
      !account.watchOnly && {
        label: network.revealLabel ?? t('wallet.account.reveal'),
        icon: KeyRound,
        onSelect: opens(RevealDialog),
      },
    account.watchOnly && {
      label: t('wallet.account.unwatch'),
      icon: EyeOff,
      danger: true,
      onSelect: () => attempt(call('wallet.unwatch', { accountId: account.id })),
    },
  ];

  return (
    <Card>
      <Stack gap={3}>
        <Inline justify="between">
          <Inline>
            {accounts.length > 1 ? (
              <SelectField
                hideLabel
                label={t('wallet.account.label')}
                value={account.id}
                options={accounts.map(({ id, label }) => ({ value: id, label }))}
                onChange={showAccount}
              />
            ) : (
              <h2>
                <bdi>{account.label}</bdi>
              </h2>
            )}
            {account.watchOnly && <Badge icon={Eye}>{t('wallet.account.watchOnly')}</Badge>}
          </Inline>
          <Menu label={t('wallet.account.menu')} items={items} />
        </Inline>
        <div role="group" aria-label={t('wallet.account.balance')}>
          <div className="wallet-balance">{coin && <Balance held={coin} network={network} />}</div>
          <ul className="wallet-tokens" aria-label={t('wallet.tokens.title')}>
            {tokens.map((held) => (
              <li key={held.asset.id} title={held.asset.name}>
                <Balance held={held} network={network} />
                {held.removable && (
                  <IconButton
                    small
                    icon={X}
                    label={t('wallet.tokens.remove', { symbol: held.asset.symbol })}
                    onClick={() => attempt(call('wallet.removeToken', { networkId, assetId: held.asset.id }))}
                  />
                )}
              </li>
            ))}
          </ul>
        </div>
        <Inline justify="between">
          <Inline>
            {!account.watchOnly && (
              <Button variant="primary" icon={ArrowUpRight} onClick={() => setSending({})}>
                {t('wallet.account.send')}
              </Button>
            )}
            <Button icon={ArrowDownLeft} onClick={opens(ReceiveDialog)}>
              {t('wallet.account.receive')}
            </Button>
            {can('faucet') && (
              <Button icon={Sparkles} busy={faucet.busy} onClick={faucet.run}>
                {t('wallet.account.faucet')}
              </Button>
            )}
          </Inline>
          <span className="muted small">
            <Copyable value={account.address} label={t('common.copy.address')} />
          </span>
        </Inline>
        <ErrorNotice error={faucet.error} />
      </Stack>
      {open && <open.Dialog network={network} account={account} onClose={() => setOpen(undefined)} />}
    </Card>
  );
}
