import { create } from 'zustand';
import type { Route } from '../../shared/contract/app';
import type { WindowFeature } from '../core/feature';
import { nearby } from '../nearby/feature';

interface Features {
  /** Until the features are loaded there is only the first screen, so that a launch reads half the code. */
  state: 'loading' | 'loaded' | 'failed';
  screens: Partial<Record<Route['screen'], WindowFeature['screen']>>;
  alertDialogs: NonNullable<WindowFeature['alertDialogs']>;
}

function gather(features: WindowFeature[], state: Features['state']): Features {
  return {
    state,
    screens: Object.fromEntries(
      features.flatMap(({ screen }) => (screen ? [[screen.id, screen] as const] : [])),
    ),
    alertDialogs: Object.fromEntries(
      features.flatMap(({ alertDialogs }) => Object.entries(alertDialogs ?? {})),
    ),
  };
}

export const useFeatures = create<Features>(() => gather([nearby], 'loading'));

export async function loadFeatures(): Promise<Features> {
  const features = await import('./all-features').then(
    ({ allFeatures }) => gather(allFeatures, 'loaded'),
    () => gather([nearby], 'failed'),
  );
  useFeatures.setState(features);
  return features;
}
