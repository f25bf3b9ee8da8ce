import { useState, type ReactNode } from 'react';
import type { NetworkView } from '../../../shared/contract/networks';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { FormDialog } from '../../ui/dialog';
import { TextArea } from '../../ui/fields';
import { Inline, Section } from '../../ui/layout';
import { ErrorNotice } from '../../ui/status';
import { attempt, toast } from '../../ui/toasts';
import { Switch } from '../../ui/toggles';
import { AddNetworkDialog } from './add-network-dialog';

export function ServersDialog({
  network,
  onClose,
}: {
  network: NetworkView;
  onClose: () => void;
}): ReactNode {
  const defaults = network.defaultEndpoints.join('\n');
  const [lines, setLines] = useState(network.endpoints.join('\n'));
  // The defaults are not stored, so that a later release can change them.
  const endpoints = lines === defaults ? [] : lines.split('\n').filter((line) => line.trim());
  const save = (): Promise<void> => call('networks.setEndpoints', { networkId: network.id, endpoints });
  return (
    <FormDialog
      title={t('wallet.settings.changeFor', { name: network.name })}
      submitLabel={t('common.save')}
      onSubmit={save}
      onClose={onClose}
    >
      <TextArea
        label={t('wallet.settings.field')}
        hint={t('wallet.settings.fieldHint', { example: network.endpointExample })}
        dir="ltr"
        value={lines}
        onChange={setLines}
      />
      {defaults && lines !== defaults && (
        <Button small onClick={() => setLines(defaults)}>
          {t('wallet.settings.useDefault')}
        </Button>
      )}
    </FormDialog>
  );
}

function NetworkRow({ network }: { network: NetworkView }): ReactNode {
  const { id: networkId, name, kind, endpoints } = network;
  const [editing, setEditing] = useState(false);
  const check = useAction(async () =>
    toast(
      t('wallet.settings.answers', { name, height: (await call('networks.check', { networkId })).height }),
    ),
  );
  const servers =
    kind === 'practice'
      ? t('wallet.settings.onThisComputer')
      : endpoints.join(', ') || t('wallet.settings.noServer');

  function turn(on: boolean): void {
    check.clearError();
    if (on && kind !== 'practice' && endpoints.length === 0) setEditing(true);
    else attempt(call('networks.turn', { networkId, on }));
  }

  return (
    <li className="row network-row">
      <Switch
        label={name}
        hint={network.capabilities.includes('wallet') ? `${t(`wallet.kinds.${kind}`)} · ${servers}` : servers}
        checked={network.on}
        onChange={turn}
      />
      {kind !== 'practice' && (
        <Inline>
          {network.on && (
            <Button
              small
              variant="quiet"
              aria-label={t('wallet.settings.checkFor', { name })}
              busy={check.busy}
              onClick={check.run}
            >
              {t('wallet.settings.check')}
            </Button>
          )}
          <Button
            small
            aria-label={t('wallet.settings.changeFor', { name })}
            onClick={() => setEditing(true)}
          >
            {t('wallet.settings.change')}
          </Button>
        </Inline>
      )}
      {network.otherServers.length > 0 && (
        <p className="muted small">{t('wallet.settings.otherServers', { servers: network.otherServers })}</p>
      )}
      <ErrorNotice error={check.error} />
      {editing && <ServersDialog network={network} onClose={() => setEditing(false)} />}
    </li>
  );
}

/** Every server that Satchel would contact. */
export function NetworkSettings(): ReactNode {
  const networks = useQuery('networks.list').data ?? [];
  const [adding, setAdding] = useState(false);
  const add = <Button onClick={() => setAdding(true)}>{t('wallet.settings.own.add')}</Button>;
  return (
    <Section title={t('wallet.settings.title')} description={t('wallet.settings.detail')} actions={add}>
      <ul className="list" aria-label={t('wallet.settings.title')}>
        {networks.map((network) => (
          <NetworkRow key={network.id} network={network} />
        ))}
      </ul>
      {adding && <AddNetworkDialog onClose={() => setAdding(false)} />}
    </Section>
  );
}
