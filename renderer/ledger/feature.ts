import type { WindowFeature } from '../core/feature';

export const ledger: WindowFeature = {};
