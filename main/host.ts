import type { PickRequest, Route } from '../shared/contract/app';
import type { HttpTransport } from './support/network/http-transport';

interface SettingsStore {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
}

export interface Notification {
  title: string;
  body: string;
  /** Where a click leads. */
  target: Route | { alertId: string };
}

/** What only the program around the core can do. */
export interface Host {
  /** Where received files go until the user chooses a folder. */
  downloadsDir: string;
  /** Carries requests to servers through the system's proxy, with its certificates. Without it they go direct. */
  httpTransport?: HttpTransport;
  /** Opens `settings.json` in that folder. */
  openSettings(profileDir: string): SettingsStore;
  pickPaths(request: PickRequest): Promise<string[]>;
  pickSavePath(suggestedName: string): Promise<string | null>;
  reveal(path: string): void;
  /** Opens an https address in the user's browser. */
  openExternal(url: string): void;
  notify(notification: Notification): void;
  /** Brings the window forward, or gives an address that opens one. */
  show(): { url?: string };
}
