import type { explorerCalls } from '../../../shared/contract/explorer';
import type { Context, Feature } from '../../context';

export type ExplorerFeature = Feature<typeof explorerCalls>;

export function createExplorer(_context: Context, _uses: object): ExplorerFeature {
  return { handlers: {} };
}
