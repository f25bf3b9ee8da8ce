import type { Capability } from '../../../shared/contract/networks';
import { msg } from '../../../shared/messages/message';
import type { Context, Feature } from '../../context';
import type { Vault } from '../../vault/vault';
import type { Ledgers } from '../../ledgers/feature';
import type { Network } from '../../ledgers/ledger';
import { chains, ownChain, type Chain } from './chains';

interface Uses {
  ledgers: Pick<Ledgers, 'register' | 'registerOwn'>;
  vault: Pick<Vault, 'keyAt'>;
}

const CAPABILITIES: Capability[] = ['wallet', 'tokens', 'calls', 'fee-choice', 'replace', 'explorer'];

export function createEthereum(
  { http, practiceDir }: Pick<Context, 'http' | 'practiceDir'>,
  { ledgers, vault }: Uses,
): Feature {
  function networkOf(chain: Chain): Network {
    const { id, name, kind, wireName, coin, tokens, defaultEndpoints } = chain;
    return {
      id,
      name,
      kind,
      wireName,
      coin,
      tokens,
      defaultEndpoints,
      capabilities: kind === 'practice' ? [...CAPABILITIES, 'faucet'] : CAPABILITIES,
      endpointExample: 'http://127.0.0.1:8545',
      historyLimits: msg('ethereum.historyLimits', { coin: coin.symbol }),
      historyGaps: async (cursor) => (await import('./history/cursor')).historyGaps(cursor),
      addressPrefix: '0x',
      linkSchemes: ['ethereum'],
      keys: async () => (await import('./keys')).createKeys(chain, vault),
      open: async ({ endpoints }) =>
        (await import('./open-ledger')).openLedger({ http, chain, endpoints, practiceDir, vault }),
    };
  }

  for (const chain of chains) ledgers.register(networkOf(chain));
  ledgers.registerOwn((own) => networkOf(ownChain(own)));
  return { handlers: {} };
}
