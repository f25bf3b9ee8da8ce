import { useState, type ReactNode } from 'react';
import type { NetworkView } from '../../shared/contract/networks';
import { commonText } from '../../shared/text/common';
import { walletText } from '../../shared/text/wallet';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { TextArea } from '../ui/fields';
import { Inline, Section } from '../ui/layout';
import { ErrorNotice } from '../ui/status';
import { attempt, toast } from '../ui/toasts';
import { Switch } from '../ui/toggles';
import { AddNetworkDialog } from './add-network-dialog';

const text = walletText.settings;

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
      title={text.changeFor(network.name)}
      submitLabel={commonText.save}
      onSubmit={save}
      onClose={onClose}
    >
      <TextArea
        label={text.field}
        hint={text.fieldHint(network.endpointExample)}
        dir="ltr"
        value={lines}
        onChange={setLines}
      />
      {defaults && lines !== defaults && (
        <Button small onClick={() => setLines(defaults)}>
          {text.useDefault}
        </Button>
      )}
    </FormDialog>
  );
}

function NetworkRow({ network }: { network: NetworkView }): ReactNode {
  const { id: networkId, name, kind, endpoints } = network;
  const [editing, setEditing] = useState(false);
  const check = useAction(async () =>
    toast(text.answers(name, (await call('networks.check', { networkId })).height)),
  );
  const servers = kind === 'practice' ? text.onThisComputer : endpoints.join(', ') || text.noServer;

  function turn(on: boolean): void {
    check.clearError();
    if (on && kind !== 'practice' && endpoints.length === 0) setEditing(true);
    else attempt(call('networks.turn', { networkId, on }));
  }

  return (
    <li className="row network-row">
      <Switch
        label={name}
        hint={network.capabilities.includes('wallet') ? `${walletText.kinds[kind]} · ${servers}` : servers}
        checked={network.on}
        onChange={turn}
      />
      {kind !== 'practice' && (
        <Inline>
          {network.on && (
            <Button
              small
              variant="quiet"
              aria-label={text.checkFor(name)}
              busy={check.busy}
              onClick={check.run}
            >
              {text.check}
            </Button>
          )}
          <Button small aria-label={text.changeFor(name)} onClick={() => setEditing(true)}>
            {text.change}
          </Button>
        </Inline>
      )}
      {network.otherServers.length > 0 && (
        <p className="muted small">{text.otherServers(network.otherServers)}</p>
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
  const add = <Button onClick={() => setAdding(true)}>{text.own.add}</Button>;
  return (
    <Section title={text.title} description={text.detail} actions={add}>
      <ul className="list" aria-label={text.title}>
        {networks.map((network) => (
          <NetworkRow key={network.id} network={network} />
        ))}
      </ul>
      {adding && <AddNetworkDialog onClose={() => setAdding(false)} />}
    </Section>
  );
}
