import type { libraryCalls } from '../../shared/contract/library';
import type { Context, Feature } from '../context';

export type Library = Feature<typeof libraryCalls>;

export function createLibrary(_context: Context, _uses: object): Library {
  return { handlers: {} };
}
