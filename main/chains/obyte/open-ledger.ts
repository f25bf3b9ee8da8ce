import type { Connection, Ledger } from '../../ledgers/ledger';
import { createExplorer } from './explorer';
import { hubTime } from './hub/time';
import { createLightClient, type LightClient } from './light-client';
import { createPosts } from './posts/posts';
import type { Services } from './services';
import { createStamps } from './stamps';
import { createWallet } from './wallet/wallet';

export interface ObyteLedger extends Ledger {
  client: LightClient;
}

export function openLedger(services: Services, connection: Connection): ObyteLedger {
  const client = createLightClient(services, connection);
  return {
    client,
    wallet: createWallet(services, client),
    stamps: createStamps(services, client),
    posts: createPosts(client, services.vault),
    explorer: createExplorer(client),
    height: client.stableIndex,
    time: () => hubTime(client.request),
    close: client.close,
  };
}
