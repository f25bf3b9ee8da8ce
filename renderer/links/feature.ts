import type { WindowFeature } from '../core/feature';

export const links: WindowFeature = {};
