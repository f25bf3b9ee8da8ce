import type { creditsCalls } from '../../../shared/contract/credits';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context, Feature } from '../../context';
import type { Ledgers } from '../../ledgers/feature';
import { COIN } from '../../ledgers/ledger';
import { COIN_SYMBOL, DECIMALS } from './amounts';
import { parseEndpoint } from './endpoint';

interface Uses {
  ledgers: Pick<Ledgers, 'register'>;
}

export function createCredits(
  { http }: Pick<Context, 'http'>,
  { ledgers }: Uses,
): Feature<typeof creditsCalls> {
  const closing = new AbortController();
  const options = { http, signal: closing.signal };

  ledgers.register({
    id: 'credits',
    name: 'Credits',
    kind: 'main',
    capabilities: ['explorer'],
    coin: { id: COIN, symbol: COIN_SYMBOL, name: 'Credits', decimals: DECIMALS },
    defaultEndpoints: [],
    endpointExample: msg('credits.endpointExample'),
    parseEndpoint(text) {
      parseEndpoint(text);
      return text;
    },
    open: async ({ endpoints }) => (await import('./open-ledger')).openCreditsLedger(http, endpoints),
  });

  return {
    close: () => closing.abort(),
    handlers: {
      'credits.poolList': async ({ node, offset, limit }) => {
        const { createNodeClient } = await import('./thrift/client');
        const { pools, chainLength } = await createNodeClient(parseEndpoint(node), options).newest(
          offset,
          limit,
        );
        if (pools.length === 0 && limit > 0 && !chainLength)
          throw new AppError('no-such-block', msg('credits.error.offsetTooFar', { offset }));
        return { blocks: pools, chainLength };
      },
      'credits.getBlocks': async ({ node, ...request }) =>
        (await import('./gateway/client')).getBlocks(parseEndpoint(node), request, options),
    },
  };
}
