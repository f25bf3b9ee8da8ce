import type { PickRequest, Route } from '../shared/contract/app';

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
