import type { localsendCalls } from '../../../shared/contract/localsend';
import type { Context, Feature } from '../../context';

export type LocalSend = Feature<typeof localsendCalls>;

export function createLocalSend(_context: Context, _uses: object): LocalSend {
  return { handlers: {} };
}
