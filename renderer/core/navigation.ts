import { create } from 'zustand';
import type { Route } from '../../shared/contract/app';
import type { AlertView } from '../../shared/contract/alerts';

type OpenAlert = Pick<AlertView, 'kind' | 'subject'>;

interface Navigation {
  route: Route;
  trayOpen: boolean;
  /** Stays open when its alert is answered, so that the dialog can show what came of it. */
  openAlert?: OpenAlert;
}

export const useNavigation = create<Navigation>(() => ({ route: { screen: 'nearby' }, trayOpen: false }));

export function navigate(screen: Route['screen'], params?: Route['params']): void {
  useNavigation.setState({ route: { screen, params }, trayOpen: false, openAlert: undefined });
}

const NO_PARAMS = {};

/** What the current screen was opened with. */
export function useParams(): Partial<Record<string, string>> {
  return useNavigation((state) => state.route.params) ?? NO_PARAMS;
}

/** Opens the dialog that a feature has for this kind of alert. */
export function openAlert(alert: OpenAlert): void {
  useNavigation.setState({ openAlert: alert, trayOpen: false });
}

export function closeAlert(): void {
  useNavigation.setState({ openAlert: undefined });
}

export function setTrayOpen(trayOpen: boolean): void {
  useNavigation.setState({ trayOpen });
}
