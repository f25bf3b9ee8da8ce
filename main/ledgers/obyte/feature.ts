import type { obyteCalls } from '../../../shared/contract/obyte';
import type { postsCalls } from '../../../shared/contract/posts';
import type { Context, Feature } from '../../context';

export type Obyte = Feature<typeof obyteCalls & typeof postsCalls>;

export function createObyte(_context: Context, _uses: object): Obyte {
  return { handlers: {} };
}
