import type { Capability } from '../../../shared/contract/networks';
import type { nxtCalls } from '../../../shared/contract/nxt';
import { t } from '../../../shared/messages/translate';
import type { Context, Feature } from '../../context';
import { COIN, type Ledger, type Network } from '../../ledgers/ledger';
import type { Client } from './client/client';
import { createMessageQueue } from './messages/queue';
import { addMessageSource } from './messages/source';
import {
  LABEL_LIMITS,
  nxtNetwork,
  nxtNetworks,
  parseEndpoint,
  practiceNxt,
  type NxtNetwork,
} from './networks';
import type { Services, Uses } from './services';

function capabilitiesOf({ kind, limits, fragile }: NxtNetwork): Capability[] {
  const always: Capability[] = ['wallet', 'import-secret', 'reveal-secret', 'explorer', 'messages'];
  const where = { faucet: kind === 'practice', catalogue: limits.taggedData > 0, stamps: !fragile };
  return [...always, ...(Object.keys(where) as (keyof typeof where)[]).filter((name) => where[name])];
}

export function createNxt(context: Context, uses: Uses): Feature<typeof nxtCalls> {
  const clients = new WeakMap<Ledger, Client>();
  const services: Services = {
    ...uses,
    context,
    arrivals: createMessageQueue(context.db),
    async clientOf(networkId) {
      const client = clients.get(await uses.ledgers.open(nxtNetwork(networkId).id));
      if (!client) throw new Error(`${networkId} was opened by another feature`);
      return client;
    },
  };

  const register = (network: NxtNetwork): Network => ({
    id: network.id,
    name: network.name,
    kind: network.kind,
    capabilities: capabilitiesOf(network),
    coin: { id: COIN, symbol: network.symbol, name: network.name, decimals: network.decimals },
    // No public node could be tried, so the user names one.
    defaultEndpoints: [],
    addressPrefix: `${network.prefix}-`,
    endpointExample: `http://127.0.0.1:${network.port}${network.path}`,
    parseEndpoint: (text) => parseEndpoint(text, network),
    historyLimits: network.kind === 'practice' ? undefined : t('nxt.historyLimits'),
    secretName: t('nxt.secretName'),
    catalogueLimits: {
      maxBytes: network.limits.taggedData,
      maxFileNameLength: LABEL_LIMITS.filename,
      keptSeconds: network.minLifetime,
    },
    keys: async () => (await import('./wallet/account-keys')).createAccountKeys(network, services),
    async open(connection) {
      const { ledger, client } = (await import('./open-ledger')).openLedger(network, connection, services);
      clients.set(ledger, client);
      return ledger;
    },
  });
  for (const network of nxtNetworks) uses.ledgers.register(register(network));
  uses.vault.includeInBackup({ tables: ['nxt_seen', 'nxt_arrivals', 'nxt_public_keys'] });
  const messages = addMessageSource(services);

  /** A practice network starts on demand, and whoever has used this one may be written to at any time. */
  function resumePractice(): void {
    const used = 'SELECT 1 FROM wallet_accounts WHERE network_id = ? AND history_cursor IS NOT NULL';
    if (!uses.ledgers.isOn(practiceNxt.id) || !context.db.get(used, [practiceNxt.id])) return;
    uses.ledgers
      .open(practiceNxt.id)
      .catch((error: unknown) => context.log.warn('A network could not be opened', error));
  }

  return {
    start() {
      resumePractice();
      context.events.on('networks.changed', resumePractice);
    },
    close: messages.close,
    handlers: {
      'nxt.call': async (input) => (await import('./command/api-call')).callApi(input, services),
    },
  };
}
