import type { obyteCalls } from '../../../shared/contract/obyte';
import { msg } from '../../../shared/messages/message';
import type { Context, Feature } from '../../context';
import type { Ledgers } from '../../ledgers/feature';
import type { Questions } from '../../ledgers/posts/questions';
import type { Channels } from '../../peers/channels';
import type { Vault } from '../../vault/vault';
import { createChats, type ChatUses } from './chat/source';
import { createCommandCalls } from './command-calls';
import type { LightClient } from './light-client';
import { GBYTE, NETWORKS, parseHubUrl, type ObyteNetwork } from './networks';
import type { ObyteLedger } from './open-ledger';
import { createTrustedWitnesses } from './trusted-witnesses';

interface Uses extends Omit<ChatUses, 'ownName' | 'clientOf'> {
  vault: Vault;
  ledgers: Ledgers;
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

export function createObyte(context: Context, uses: Uses): Feature<typeof obyteCalls> {
  const { vault, ledgers, wallet, payments, peers, inbox, links, questions } = uses;
  const trusted = createTrustedWitnesses(context, vault);
  vault.requireOfNewSeeds(async (keychain) => (await import('./codec/keys')).derivesAlike(keychain));
  vault.includeInBackup({
    tables: WALLET_TABLES,
    afterRestore: () => context.db.run('DELETE FROM obyte_books'),
  });

  const clientOf = async ({ id }: ObyteNetwork): Promise<LightClient> =>
    ((await ledgers.open(id)) as ObyteLedger).client;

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
      historyLimits: msg('obyte.historyLimits'),
      linkSchemes: network.schemes,
      storedPosts: async (account) => (await import('./posts/posts')).storedPosts(context.db, account),
      keys: async () => (await import('./wallet/account-keys')).createKeys(network, vault),
      open: async (connection) =>
        (await import('./open-ledger')).openLedger(
          context,
          { network, vault, trusted, questions },
          connection,
        ),
    });
  }

  const chats = createChats(context, {
    vault,
    ledgers,
    wallet,
    payments,
    inbox,
    links,
    clientOf,
    ownName: async () => (await peers.channels.self()).name,
  });

  context.openers.add(async (uri) => {
    const scheme = uri.trim().split(':', 1)[0]?.toLowerCase() ?? '';
    const network = NETWORKS.find(({ schemes }) => schemes.includes(scheme));
    if (!network) return false;
    const { askAboutLink } = await import('./open-link');
    askAboutLink({ network, wallet, payments, questions, chat: () => chats.on(network) }, uri);
    return true;
  });

  return {
    start: chats.start,
    close: chats.close,
    handlers: createCommandCalls(ledgers, trusted),
  };
}
