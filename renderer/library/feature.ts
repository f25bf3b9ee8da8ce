import type { WindowFeature } from '../core/feature';

export const library: WindowFeature = {};
