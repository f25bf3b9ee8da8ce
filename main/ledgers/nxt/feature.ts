import type { nxtCalls } from '../../../shared/contract/nxt';
import type { catalogueCalls } from '../../../shared/contract/catalogue';
import type { Context, Feature } from '../../context';

export type Nxt = Feature<typeof nxtCalls & typeof catalogueCalls>;

export function createNxt(_context: Context, _uses: object): Nxt {
  return { handlers: {} };
}
