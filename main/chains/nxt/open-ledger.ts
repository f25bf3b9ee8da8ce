import type { Connection, Ledger } from '../../ledgers/ledger';
import { createCatalogue } from './catalogue/catalogue';
import { createClient, type Client } from './client/client';
import { createExplorer } from './explorer/explorer';
import { toUnixMs, type NxtNetwork } from './networks';
import { joinPractice } from './practice/join';
import type { Services } from './services';
import { readStamp } from './stamps';
import { createWallet } from './wallet/wallet';

export function openLedger(
  network: NxtNetwork,
  { endpoints, changed }: Connection,
  services: Services,
): { ledger: Ledger; client: Client } {
  function onBlock(): void {
    changed();
    services.context.events.emit('catalogue.changed');
  }
  const practice = network.kind === 'practice' ? joinPractice(services.context, onBlock) : undefined;
  const client = createClient({
    network,
    checkNodes: true,
    endpoints: async () => (practice ? [await practice.url()] : endpoints),
  });
  // Messages may have been waiting for a node that knows their recipient's key.
  services.arrivals.announce();
  const ledger: Ledger = {
    height: async () => (await client.call('getBlockchainStatus', {})).numberOfBlocks - 1,
    time: async () => ({
      time: toUnixMs((await client.call('getTime', {})).time, network),
      // The practice node has only this computer's clock to go by.
      current: !practice,
    }),
    wallet: createWallet(client, services),
    explorer: createExplorer(client),
    catalogue: network.limits.taggedData > 0 ? createCatalogue(client, services.wallet.accounts) : undefined,
    stamps: { read: (transactionId) => readStamp(client, transactionId) },
    async close() {
      client.close();
      await practice?.close();
    },
  };
  return { ledger, client };
}
