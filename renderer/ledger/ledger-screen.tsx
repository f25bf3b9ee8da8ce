import { Blocks } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NetworkView } from '../../shared/contract/networks';
import { t } from '../../shared/messages/translate';
import { CataloguePanel } from '../catalogue/catalogue-panel';
import { navigate, useParams } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { SelectField } from '../ui/fields';
import { Screen } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { EmptyState } from '../ui/status';
import { PostsPanel } from '../posts/posts-panel';
import { Tabs } from '../ui/tabs';
import { ExplorerPanel } from './explorer-panel';

const PANELS = [
  { capability: 'catalogue', title: 'catalogue.title', Panel: CataloguePanel },
  { capability: 'posts', title: 'posts.title', Panel: PostsPanel },
] as const;

// Coming back from the sidebar, the user finds the network that they left.
let lastNetworkId: string | undefined;

function TurnedOff({ network }: { network: NetworkView | undefined }): ReactNode {
  const settings = (
    <Button variant="primary" onClick={() => navigate('settings')}>
      {t('explorer.openSettings')}
    </Button>
  );
  return (
    <EmptyState
      icon={Blocks}
      title={network ? t('explorer.off', { name: network.name }) : t('explorer.none.title')}
      actions={settings}
    >
      {t('explorer.none.detail')}
    </EmptyState>
  );
}

function NetworkPanels({ network }: { network: NetworkView }): ReactNode {
  const { tab } = useParams();
  const panels = PANELS.filter(({ capability }) => network.capabilities.includes(capability));
  const chosen = panels.find(({ capability }) => capability === tab);
  const content = chosen ? <chosen.Panel networkId={network.id} /> : <ExplorerPanel network={network} />;
  if (panels.length === 0) return content;
  return (
    <Tabs
      label={t('explorer.tabs.label')}
      tabs={[
        { value: 'explorer', label: t('explorer.tabs.explorer') },
        ...panels.map(({ capability, title }) => ({ value: capability, label: t(title) })),
      ]}
      value={chosen?.capability ?? 'explorer'}
      onChange={(next) => navigate('ledger', { networkId: network.id, tab: next })}
    >
      {content}
    </Tabs>
  );
}

export function LedgerScreen(): ReactNode {
  const networks = useQuery('networks.list');
  const { networkId: wanted } = useParams();
  const browsable = networks.data?.filter(({ capabilities }) => capabilities.includes('explorer')) ?? [];
  const on = browsable.filter((each) => each.on);
  // A link to a network that is off must say so, and never show another network's page.
  const network = wanted
    ? browsable.find(({ id }) => id === wanted)
    : (on.find(({ id }) => id === lastNetworkId) ?? on[0]);

  function choose(networkId: string): void {
    lastNetworkId = networkId;
    navigate('ledger', { networkId });
  }

  const chooser = network && (
    <SelectField
      hideLabel
      label={t('explorer.network')}
      value={network.id}
      options={browsable
        .filter((each) => each.on || each === network)
        .map(({ id, name }) => ({ value: id, label: name }))}
      onChange={choose}
    />
  );
  return (
    <Screen title={t('app.screens.ledger')} description={t('explorer.description')} actions={chooser}>
      <Loaded query={networks}>
        {() =>
          network?.on ? <NetworkPanels key={network.id} network={network} /> : <TurnedOff network={network} />
        }
      </Loaded>
    </Screen>
  );
}
