import type { WindowFeature } from '../core/feature';

export const wallet: WindowFeature = {};
