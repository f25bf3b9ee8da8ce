import type { obyteCalls } from '../../../shared/contract/obyte';
import type { postsCalls } from '../../../shared/contract/posts';
import { t } from '../../../shared/messages/translate';
import type { Context, Feature } from '../../context';
import type { PaymentPath } from '../../payments/payments';
import type { Channels } from '../../peers/channels';
import { createChats, type ChatUses } from './chat/source';
import { createCommandCalls } from './command-calls';
import { GBYTE, NETWORKS, obyteNetwork, parseHubUrl, type ObyteNetwork } from './networks';
import type { ObyteLedger } from './open-ledger';
import { createQuestions } from '../../ledgers/posts/questions';
import type { Services } from './services';
import { createTrust } from './trust';

export type Obyte = Feature<typeof obyteCalls & typeof postsCalls>;

interface Uses extends Pick<ChatUses, 'vault' | 'ledgers' | 'inbox' | 'links'> {
  payments: PaymentPath;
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
  const { vault, ledgers, payments, peers } = uses;
  const trust = createTrust(context, vault);
  const questions = createQuestions(context.alerts);
  vault.requireOfNewSeeds(async (keychain) => (await import('./codec/keys')).derivesAlike(keychain));
  vault.includeInBackup({
    tables: WALLET_TABLES,
    afterRestore: () => context.db.run('DELETE FROM obyte_books'),
  });

  function servicesOf(network: ObyteNetwork): Services {
    const client: Services['client'] = async () => ((await ledgers.open(network.id)) as ObyteLedger).client;
    return { context, network, vault, payments, trust, questions, client };
  }
  const on = (networkId: string): Services => servicesOf(obyteNetwork(networkId));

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
    if (network) (await import('./links')).askAboutLink(servicesOf(network), uri, () => chats.on(network));
    return network !== undefined;
  });

  const posts = (): Promise<typeof import('./posts/calls')> => import('./posts/calls');
  return {
    start: chats.start,
    close: chats.close,
    handlers: {
      ...createCommandCalls(ledgers, trust),
      'posts.draft': async (input) => (await posts()).draftPosts(on(input.networkId), input),
      'posts.own': async ({ networkId, accountId }) => (await posts()).ownPosts(on(networkId), accountId),
      'posts.poll': async ({ networkId, pollId }) => (await posts()).lookUpPoll(on(networkId), pollId),
      'posts.about': async ({ networkId, address }) => (await posts()).lookUpAddress(on(networkId), address),
      'posts.question': ({ subject }) => questions.get(subject),
      'posts.answer': ({ subject, accept }) => questions.answer(subject, accept),
    },
  };
}
