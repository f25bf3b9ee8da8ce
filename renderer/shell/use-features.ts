import { create } from 'zustand';
import type { Route } from '../../shared/contract/app';
import type { WindowFeature } from '../core/feature';
import { nearby } from '../nearby/feature';

interface Features {
  /** Until then there is only the first screen, so that a launch reads half the code. */
  complete: boolean;
  screens: Partial<Record<Route['screen'], WindowFeature['screen']>>;
  alertDialogs: NonNullable<WindowFeature['alertDialogs']>;
}

function gather(features: WindowFeature[], complete: boolean): Features {
  return {
    complete,
    screens: Object.fromEntries(
      features.flatMap(({ screen }) => (screen ? [[screen.id, screen] as const] : [])),
    ),
    alertDialogs: Object.fromEntries(
      features.flatMap(({ alertDialogs }) => Object.entries(alertDialogs ?? {})),
    ),
  };
}

export const useFeatures = create<Features>(() => gather([nearby], false));

export async function loadFeatures(): Promise<Features> {
  const all = gather((await import('./all-features')).allFeatures, true);
  useFeatures.setState(all);
  return all;
}
