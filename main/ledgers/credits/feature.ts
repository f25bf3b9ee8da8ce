import type { creditsCalls } from '../../../shared/contract/credits';
import type { Context, Feature } from '../../context';

export type Credits = Feature<typeof creditsCalls>;

export function createCredits(_context: Context, _uses: object): Credits {
  return { handlers: {} };
}
