import type { ReactNode } from 'react';
import type { LinkView } from '../../shared/contract/links';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useQuery } from '../core/use-query';
import { SelectField } from '../ui/fields';
import { Card, Section, Stack } from '../ui/layout';
import { attempt } from '../ui/toasts';
import { Switch } from '../ui/toggles';
import { accountOption } from './account-option';
import './links.css';

export function LinkPermissions({
  link: { id: linkId, accountIds, mayAskForCalls },
}: {
  link: LinkView;
}): ReactNode {
  const accounts = useQuery('links.accounts', undefined, { refreshOn: ['networks.changed'] }).data ?? [];
  const networks = new Map(accounts.map(({ networkId, networkName }) => [networkId, networkName]));

  function addressChoice([networkId, networkName]: [string, string]): ReactNode {
    const own = accounts.filter((account) => account.networkId === networkId);
    const others = accountIds.filter((id) => !own.some((account) => account.id === id));
    return (
      <SelectField
        key={networkId}
        label={t('linksScreen.detail.addressOn', { network: networkName })}
        options={[
          { value: '', label: t('linksScreen.detail.askFirst') },
          ...own
            .map(accountOption)
            .map(({ value, label }) => ({ value, label: t('linksScreen.detail.tell', { account: label }) })),
        ]}
        value={own.find(({ id }) => accountIds.includes(id))?.id ?? ''}
        onChange={(id) => attempt(call('links.allow', { linkId, accountIds: id ? [...others, id] : others }))}
      />
    );
  }

  return (
    <Section
      title={t('linksScreen.detail.permissions')}
      description={t('linksScreen.detail.permissionsDetail')}
    >
      <Card>
        <Stack>
          <div className="link-fields">{[...networks].map(addressChoice)}</div>
          <Switch
            label={t('linksScreen.detail.calls')}
            hint={t('linksScreen.detail.callsHint')}
            checked={mayAskForCalls}
            onChange={(calls) => attempt(call('links.allow', { linkId, calls }))}
          />
        </Stack>
      </Card>
    </Section>
  );
}

function routeHint({
  available,
  ours,
  theirs,
}: {
  available: boolean;
  ours: boolean;
  theirs: boolean;
}): string {
  if (!available) return t('linksScreen.detail.routeOff');
  if (!theirs) return t('linksScreen.detail.routeNeedsThem');
  return ours ? t('linksScreen.detail.routeBoth') : t('linksScreen.detail.routeTheirs');
}

export function LinkRoutes({ link: { id: linkId } }: { link: LinkView }): ReactNode {
  const all = useQuery('links.routes', { linkId }, { refreshOn: ['networks.changed'] }).data ?? [];
  const inPlay = all.filter(({ available, ours, theirs }) => available || ours || theirs);
  // With none turned on, the first one shows that there is such a thing.
  const routes = inPlay.length > 0 ? inPlay : all.slice(0, 1);
  return (
    routes.length > 0 && (
      <Section title={t('linksScreen.detail.apart')} description={t('linksScreen.detail.apartDetail')}>
        <Card>
          <Stack>
            {routes.map((route) => (
              <Switch
                key={route.carrierId}
                label={t('linksScreen.detail.through', { label: route.label })}
                hint={routeHint(route)}
                checked={route.ours}
                disabled={!route.available && !route.ours}
                onChange={(on) => attempt(call('links.setRoute', { linkId, carrierId: route.carrierId, on }))}
              />
            ))}
          </Stack>
        </Card>
      </Section>
    )
  );
}
