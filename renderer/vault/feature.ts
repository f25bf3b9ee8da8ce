import type { WindowFeature } from '../core/feature';

export const vault: WindowFeature = {};
