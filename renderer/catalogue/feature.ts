import type { WindowFeature } from '../core/feature';

export const catalogue: WindowFeature = {};
