import type { Capability } from '../../../shared/contract/networks';
import { ethereumText } from '../../../shared/text/ethereum';
import type { Context, Feature } from '../../context';
import type { Vault } from '../../vault/vault';
import type { Ledgers } from '../feature';
import { chains, ETHER } from './chains';

interface Uses {
  ledgers: Pick<Ledgers, 'register'>;
  vault: Pick<Vault, 'seed'>;
}

const CAPABILITIES: Capability[] = ['wallet', 'tokens', 'calls', 'fee-choice', 'replace', 'explorer'];

export function createEthereum({ practiceDir }: Context, { ledgers, vault }: Uses): Feature {
  for (const chain of chains) {
    const { id, name, kind, wireName, tokens, defaultEndpoints } = chain;
    ledgers.register({
      ...{ id, name, kind, wireName, tokens, defaultEndpoints },
      coin: ETHER,
      capabilities: kind === 'practice' ? [...CAPABILITIES, 'faucet'] : CAPABILITIES,
      endpointExample: 'http://127.0.0.1:8545',
      historyLimits: ethereumText.historyLimits(chain.scanBlocks),
      linkSchemes: ['ethereum'],
      keys: async () => (await import('./keys')).createKeys(chain, vault),
      open: async ({ endpoints }) =>
        (await import('./open-ledger')).openLedger({ chain, endpoints, practiceDir, vault }),
    });
  }
  return { handlers: {} };
}
