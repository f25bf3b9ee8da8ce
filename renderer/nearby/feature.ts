import type { WindowFeature } from '../core/feature';

export const nearby: WindowFeature = {};
