import type { WindowFeature } from '../core/feature';
import { features } from '../features';
import { SettingsScreen } from '../settings/settings-screen';

export const allFeatures: WindowFeature[] = [
  ...features,
  { screen: { id: 'settings', Screen: SettingsScreen } },
];
