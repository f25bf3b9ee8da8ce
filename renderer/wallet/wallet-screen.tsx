import { Unplug } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { NetworkView } from '../../shared/contract/networks';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { SelectField } from '../ui/fields';
import { Screen } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { EmptyState, Notice } from '../ui/status';
import { Tabs } from '../ui/tabs';
import { attempt } from '../ui/toasts';
import { WalletGate } from '../vault/wallet-gate';
import { AccountCard } from './accounts/account-card';
import { ContactsPanel } from './contacts/contacts-panel';
import { HistoryPanel } from './history/history-panel';
import { ServersDialog } from './networks/network-settings';
import { setSending, showNetwork, useWalletScreen } from './screen-state';
import { SendDialog } from './send/send-dialog';
import { useRefresh } from './accounts/use-refresh';
import './wallet.css';

const TABS = ['history', 'contacts'] as const;

function ChangeServer({ network, small }: { network: NetworkView; small?: boolean }): ReactNode {
  const [editing, setEditing] = useState(false);
  if (network.kind === 'practice') return null;
  return (
    <>
      <Button small={small} onClick={() => setEditing(true)}>
        {t('wallet.off.changeServer')}
      </Button>
      {editing && <ServersDialog network={network} onClose={() => setEditing(false)} />}
    </>
  );
}

function NetworkOff({ network }: { network: NetworkView }): ReactNode {
  const { id: networkId, name, kind, endpoints } = network;
  const canTurnOn = kind === 'practice' || endpoints.length > 0;
  const actions = (
    <>
      <ChangeServer network={network} />
      {canTurnOn && (
        <Button variant="primary" onClick={() => attempt(call('networks.turn', { networkId, on: true }))}>
          {t('wallet.off.turnOn', { name })}
        </Button>
      )}
    </>
  );
  return (
    <EmptyState icon={Unplug} title={t('wallet.off.title', { name })} actions={actions}>
      {kind !== 'practice' && (canTurnOn ? t('wallet.off.detail') : t('wallet.off.noServer'))}
      <p className="mono">{endpoints.join(', ')}</p>
    </EmptyState>
  );
}

function NetworkWallet({ network }: { network: NetworkView }): ReactNode {
  const { accountId, sending, typed } = useWalletScreen();
  const [tab, setTab] = useState<(typeof TABS)[number]>('history');
  const query = useQuery('wallet.accounts', { networkId: network.id });
  const unreachable = useRefresh(network);
  return (
    <Loaded query={query}>
      {(accounts) => {
        const account = accounts.find(({ id }) => id === accountId) ?? accounts[0];
        if (!account) return null;
        const payer = account.watchOnly ? accounts.find(({ watchOnly }) => !watchOnly) : account;
        return (
          <>
            <AccountCard network={network} account={account} accounts={accounts} />
            {unreachable && (
              <Notice tone="warning" actions={<ChangeServer small network={network} />}>
                {account.checkedAt === null
                  ? t('wallet.account.neverChecked', { problem: unreachable.message })
                  : t('wallet.account.lastChecked', { problem: unreachable.message, at: account.checkedAt })}
              </Notice>
            )}
            <Tabs
              label={account.label}
              tabs={TABS.map((value) => ({ value, label: t(`wallet.${value}.title`) }))}
              value={tab}
              onChange={setTab}
            >
              {tab === 'history' ? (
                <HistoryPanel key={account.id} network={network} account={account} />
              ) : (
                <ContactsPanel networkId={network.id} canPay={!account.watchOnly} />
              )}
            </Tabs>
            {sending && payer && (
              <SendDialog
                key={sending.link?.link}
                network={network}
                account={payer}
                {...(typed ?? sending)}
                onClose={() => setSending(undefined)}
              />
            )}
          </>
        );
      }}
    </Loaded>
  );
}

export function WalletScreen(): ReactNode {
  const isOpen = useQuery('vault.status').data?.state === 'unlocked';
  const all = useQuery('networks.list').data ?? [];
  const networks = all
    .filter(({ capabilities }) => capabilities.includes('wallet'))
    .sort((a, b) => Number(b.on) - Number(a.on));
  const chosen = useWalletScreen((state) => state.networkId);
  const usual = networks.find(({ on, kind }) => on && kind === 'main') ?? networks[0];
  const network = isOpen ? (networks.find(({ id }) => id === chosen) ?? usual) : undefined;
  const options = networks.map(({ id, name, on }) => ({
    value: id,
    label: on ? name : t('wallet.networkOff', { name }),
  }));
  return (
    <Screen
      title={t('app.screens.wallet')}
      description={network && t(`wallet.kindDetail.${network.kind}`)}
      actions={
        network && (
          <SelectField
            hideLabel
            label={t('wallet.network')}
            value={network.id}
            options={options}
            onChange={showNetwork}
          />
        )
      }
    >
      <WalletGate>
        {network?.on && <NetworkWallet key={[network.id, ...network.endpoints].join()} network={network} />}
        {network?.on === false && <NetworkOff network={network} />}
      </WalletGate>
    </Screen>
  );
}
