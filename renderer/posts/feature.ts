import type { WindowFeature } from '../core/feature';

export const posts: WindowFeature = {};
