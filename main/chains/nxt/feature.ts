import type { Capability } from '../../../shared/contract/networks';
import type { nxtCalls } from '../../../shared/contract/nxt';
import { msg } from '../../../shared/messages/message';
import { inEnglish } from '../../../shared/messages/translate';
import type { Context, Feature } from '../../context';
import type { Inbox } from '../../inbox/feature';
import type { Ledgers } from '../../ledgers/feature';
import { COIN, type Ledger, type Network } from '../../ledgers/ledger';
import type { PaymentPath } from '../../payments/payments';
import type { Vault } from '../../vault/vault';
import type { Wallet } from '../../wallet/wallet';
import type { Client } from './client/client';
import { addMessageSource } from './messages/source';
import {
  LABEL_LIMITS,
  nxtNetwork,
  nxtNetworks,
  parseEndpoint,
  practiceNxt,
  type NxtNetwork,
} from './networks';

interface Uses {
  ledgers: Pick<Ledgers, 'register' | 'open' | 'isOn'>;
  vault: Pick<Vault, 'isOpen' | 'onChange' | 'deriveKey' | 'secret' | 'setSecret' | 'includeInBackup'>;
  wallet: Pick<Wallet, 'accounts'>;
  payments: Pick<PaymentPath, 'draft'>;
  inbox: Pick<Inbox, 'addSource'>;
}

function capabilitiesOf({ kind, limits, fragile }: NxtNetwork): Capability[] {
  const always: Capability[] = ['wallet', 'import-secret', 'reveal-secret', 'explorer', 'messages'];
  const where = { faucet: kind === 'practice', catalogue: limits.taggedData > 0, stamps: !fragile };
  return [...always, ...(Object.keys(where) as (keyof typeof where)[]).filter((name) => where[name])];
}

/** Most of this folder is loaded on first use, since the curve arithmetic is heavy. */
export function createNxt(
  context: Context,
  { ledgers, vault, wallet: { accounts }, payments, inbox }: Uses,
): Feature<typeof nxtCalls> {
  const { events, http, log } = context;
  const clients = new WeakMap<Ledger, Client>();

  async function clientOf(networkId: string): Promise<Client> {
    const client = clients.get(await ledgers.open(nxtNetwork(networkId).id));
    if (!client) throw new Error(`${networkId} was opened by another feature`);
    return client;
  }

  const { queue, deliverSoon } = addMessageSource(context, {
    inbox,
    ledgers,
    vault,
    accounts,
    payments,
    clientOf,
  });

  const toNetwork = (network: NxtNetwork): Network => ({
    id: network.id,
    name: network.name,
    kind: network.kind,
    capabilities: capabilitiesOf(network),
    coin: {
      id: COIN,
      symbol: network.symbol,
      name: inEnglish(network.name),
      decimals: network.decimals,
    },
    // No public node could be tried, so the user names one.
    defaultEndpoints: [],
    addressPrefix: `${network.prefix}-`,
    endpointExample: `http://127.0.0.1:${network.port}${network.path}`,
    parseEndpoint: (text) => parseEndpoint(text, network),
    historyLimits: network.kind === 'practice' ? undefined : msg('nxt.historyLimits'),
    secretName: msg('nxt.secretName'),
    revealLabel: msg('nxt.revealLabel'),
    catalogueLimits: {
      maxBytes: network.limits.taggedData,
      maxFileNameLength: LABEL_LIMITS.filename,
      keptSeconds: network.minLifetime,
    },
    keys: async () => (await import('./wallet/account-keys')).createAccountKeys(network, vault, accounts),
    async open(connection) {
      const { openLedger } = await import('./open-ledger');
      const { ledger, client } = openLedger(context, network, connection, { vault, accounts, queue });
      clients.set(ledger, client);
      // Messages may have been waiting for a node that knows their recipient's key.
      deliverSoon();
      return ledger;
    },
  });
  for (const network of nxtNetworks) ledgers.register(toNetwork(network));
  vault.includeInBackup({ tables: ['nxt_seen', 'nxt_arrivals', 'nxt_public_keys'] });

  /** A practice network starts on demand, and whoever has used this one may be written to at any time. */
  async function resumePractice(): Promise<void> {
    const hasSynced = accounts
      .stored(practiceNxt.id)
      .some(({ id }) => accounts.seen(id).cursor !== undefined);
    if (hasSynced && ledgers.isOn(practiceNxt.id)) await ledgers.open(practiceNxt.id);
  }

  return {
    start() {
      const resume = (): void =>
        void resumePractice().catch((error: unknown) => log.warn('A network could not be opened', error));
      resume();
      events.on('networks.changed', resume);
    },
    handlers: {
      'nxt.call': async (input) => (await import('./command/api-call')).callApi(input, { http, clientOf }),
    },
  };
}
