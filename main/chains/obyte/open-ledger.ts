import type { Context } from '../../context';
import type { Connection, Ledger } from '../../ledgers/ledger';
import { createExplorer } from './explorer';
import { hubTime } from './hub/time';
import { createLightClient, type LightClient, type LightClientUses } from './light-client';
import { createPosts } from './posts/posts';
import { createStamps } from './stamps';
import { createWallet, type WalletUses } from './wallet/wallet';

export interface ObyteLedger extends Ledger {
  client: LightClient;
}

interface Uses extends LightClientUses {
  vault: WalletUses['vault'];
}

export function openLedger(
  context: Pick<Context, 'db' | 'events' | 'scheduler'>,
  { network, vault, trusted, questions }: Uses,
  connection: Connection,
): ObyteLedger {
  const client = createLightClient(context, { network, trusted, questions }, connection);
  return {
    client,
    wallet: createWallet(context, { network, vault, client }),
    stamps: createStamps(client, () => trusted.on(network)),
    posts: createPosts(client, vault),
    explorer: createExplorer(client),
    height: client.stableIndex,
    time: () => hubTime(client.request),
    close: client.close,
  };
}
