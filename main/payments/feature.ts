import type { paymentsCalls } from '../../shared/contract/payments';
import type { walletCalls } from '../../shared/contract/wallet';
import type { Context, Feature } from '../context';
import type { PaymentPath } from './payments';

export type Payments = Feature<typeof walletCalls & typeof paymentsCalls> & PaymentPath;

export function createPayments(_context: Context, _uses: object): Payments {
  return { handlers: {}, onChange: () => undefined, byKey: () => undefined } as unknown as Payments;
}
