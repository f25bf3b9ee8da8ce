import type { WindowFeature } from '../core/feature';
import { LedgerScreen } from './ledger-screen';

export const ledger: WindowFeature = { screen: { id: 'ledger', Screen: LedgerScreen } };
