import type { stampsCalls } from '../../../shared/contract/stamps';
import type { Context, Feature } from '../../context';

export type Stamps = Feature<typeof stampsCalls>;

export function createStamps(_context: Context, _uses: object): Stamps {
  return { handlers: {} };
}
