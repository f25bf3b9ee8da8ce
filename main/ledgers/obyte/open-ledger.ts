import type { Connection, Ledger } from '../ledger';
import { createExplorer } from './explorer';
import { createLightClient, type LightClient } from './light-client';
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
    explorer: createExplorer(client),
    // The stable index: later ones can still be handed out anew, so a new unit might get a lower one.
    height: async () => (await client.request('get_last_stable_unit_props', undefined)).main_chain_index,
    close: client.close,
  };
}
