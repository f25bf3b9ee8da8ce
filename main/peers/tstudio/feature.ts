import type { phonesCalls } from '../../../shared/contract/phones';
import type { Context, Feature } from '../../context';

export type Phones = Feature<typeof phonesCalls>;

export function createPhones(_context: Context, _uses: object): Phones {
  return { handlers: {} };
}
