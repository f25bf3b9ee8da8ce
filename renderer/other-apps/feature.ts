import type { WindowFeature } from '../core/feature';
import { OtherAppSettings } from './other-app-settings';

export const otherApps: WindowFeature = { Settings: OtherAppSettings };
