import type { obyteCalls } from '../../../shared/contract/obyte';
import { t } from '../../../shared/messages/translate';
import type { Context, Feature } from '../../context';
import type { PaymentPath } from '../../payments/payments';
import type { Channels } from '../../peers/channels';
import { createChats, type ChatUses } from './chat/source';
import { createCommandCalls } from './command-calls';
import { GBYTE, NETWORKS, parseHubUrl, type ObyteNetwork } from './networks';
import type { ObyteLedger } from './open-ledger';
import type { Questions } from '../../ledgers/posts/questions';
import type { Services } from './services';
import { createTrustedWitnesses } from './trusted-witnesses';

export type Obyte = Feature<typeof obyteCalls>;

interface Uses extends Pick<ChatUses, 'vault' | 'ledgers' | 'inbox' | 'links'> {
  payments: PaymentPath;
  questions: Questions;
  peers: { channels: Pick<Channels, 'self'> };
}

const WALLET_TABLES = [
  'obyte_profiles',
  'obyte_devices',
  'obyte_hubs',
  'obyte_contacts',
  'obyte_invitations',
  'obyte_mail_seen',
  'obyte_outbox',
];

export function createObyte(context: Context, uses: Uses): Obyte {
  const { vault, ledgers, payments, peers, questions } = uses;
  const trusted = createTrustedWitnesses(context, vault);
  vault.requireOfNewSeeds(async (keychain) => (await import('./codec/keys')).derivesAlike(keychain));
  vault.includeInBackup({
    tables: WALLET_TABLES,
    afterRestore: () => context.db.run('DELETE FROM obyte_books'),
  });

  function servicesOf(network: ObyteNetwork): Services {
    const client: Services['client'] = async () => ((await ledgers.open(network.id)) as ObyteLedger).client;
    return { context, network, vault, payments, trusted, questions, client };
  }

  for (const network of NETWORKS) {
    ledgers.register({
      id: network.id,
      name: network.name,
      kind: network.kind,
      capabilities: ['wallet', 'tokens', 'replace', 'explorer', 'stamps', 'posts'],
      coin: GBYTE,
      defaultEndpoints: [network.hub],
      endpointExample: network.hub,
      parseEndpoint: parseHubUrl,
      otherServers: () => chats.otherHubs(network),
      historyLimits: t('obyte.historyLimits'),
      linkSchemes: network.schemes,
      storedPosts: async (account) => (await import('./posts/posts')).storedPosts(context.db, account),
      keys: async () => (await import('./wallet/account-keys')).createKeys(servicesOf(network)),
      open: async (connection) => (await import('./open-ledger')).openLedger(servicesOf(network), connection),
    });
  }

  const chats = createChats(context, {
    ...uses,
    servicesOf,
    ownName: async () => (await peers.channels.self()).name,
  });

  context.openers.add(async (uri) => {
    const scheme = uri.trim().split(':', 1)[0]?.toLowerCase() ?? '';
    const network = NETWORKS.find(({ schemes }) => schemes.includes(scheme));
    if (network)
      (await import('./open-link')).askAboutLink(servicesOf(network), uri, () => chats.on(network));
    return network !== undefined;
  });

  return {
    start: chats.start,
    close: chats.close,
    handlers: createCommandCalls(ledgers, trusted),
  };
}
