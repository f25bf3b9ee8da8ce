import type { networksCalls } from '../../shared/contract/networks';
import type { Context, Feature } from '../context';

export type Ledgers = Feature<typeof networksCalls>;

export function createLedgers(_context: Context, _uses: object): Ledgers {
  return { handlers: {} };
}
