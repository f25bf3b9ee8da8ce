import { features } from '../features';
import { SettingsScreen } from '../settings/settings-screen';
import type { WindowFeature } from '../core/feature';

export const screens: NonNullable<WindowFeature['screen']>[] = [
  ...features.flatMap(({ screen }) => screen ?? []),
  { id: 'settings', Screen: SettingsScreen },
];
