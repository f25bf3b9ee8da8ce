import type { WindowFeature } from '../core/feature';

export const otherApps: WindowFeature = {};
