import type { linksCalls } from '../../shared/contract/links';
import type { requestsCalls } from '../../shared/contract/requests';
import type { Context, Feature } from '../context';

export type Links = Feature<typeof linksCalls & typeof requestsCalls>;

export function createLinks(_context: Context, _uses: object): Links {
  return { handlers: {} };
}
