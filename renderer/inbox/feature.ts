import type { WindowFeature } from '../core/feature';

export const inbox: WindowFeature = {};
