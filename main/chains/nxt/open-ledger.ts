import type { Context } from '../../context';
import type { Connection, Ledger } from '../../ledgers/ledger';
import { createCatalogue } from './catalogue/catalogue';
import { createClient, type Client } from './client/client';
import { createExplorer } from './explorer/explorer';
import { toUnixMs, type NxtNetwork } from './networks';
import { joinPractice } from './practice/join';
import { readStamp } from './stamps';
import { createWallet, type WalletUses } from './wallet/wallet';

export function openLedger(
  context: Pick<Context, 'db' | 'events' | 'http' | 'log' | 'practiceDir' | 'scheduler'>,
  network: NxtNetwork,
  { endpoints, changed }: Connection,
  uses: WalletUses,
): { ledger: Ledger; client: Client } {
  function onBlock(): void {
    changed();
    context.events.emit('catalogue.changed');
  }
  const practice = network.kind === 'practice' ? joinPractice(context, onBlock) : undefined;
  const client = createClient({
    http: context.http,
    network,
    checkNodes: true,
    endpoints: async () => (practice ? [await practice.url()] : endpoints),
  });
  const ledger: Ledger = {
    height: async () => (await client.call('getBlockchainStatus', {})).numberOfBlocks - 1,
    time: async () => ({
      time: toUnixMs((await client.call('getTime', {})).time, network),
      // The practice node has only this computer's clock to go by.
      current: !practice,
    }),
    wallet: createWallet(context, client, uses),
    explorer: createExplorer(client),
    catalogue: network.limits.taggedData > 0 ? createCatalogue(client, uses.accounts) : undefined,
    stamps: { read: (transactionId) => readStamp(client, transactionId) },
    async close() {
      client.close();
      await practice?.close();
    },
  };
  return { ledger, client };
}
