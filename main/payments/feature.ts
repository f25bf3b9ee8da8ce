import type { walletCalls } from '../../shared/contract/wallet';
import type { paymentsCalls } from '../../shared/contract/payments';
import type { Context, Feature } from '../context';

export type Payments = Feature<typeof walletCalls & typeof paymentsCalls>;

export function createPayments(_context: Context, _uses: object): Payments {
  return { handlers: {} };
}
