import type { Transport } from './client';

export const IPC_CALL = 'satchel:call';
export const IPC_EVENT = 'satchel:event';

/** All that the preload script gives the page, as `window.satchel`. */
export interface PreloadBridge extends Transport {
  pathOf: (file: File) => string;
}
