import type { PickRequest } from '../../shared/contract/app';
import type { PreloadBridge } from '../../shared/contract/bridge';
import { createClient, type Transport } from '../../shared/contract/client';
import { createBrowserBridge } from './browser-bridge';

declare global {
  interface Window {
    satchel?: PreloadBridge;
  }
}

interface Bridge extends Transport {
  pickPaths: (request: PickRequest) => Promise<string[]>;
  droppedPaths: (dropped: DataTransfer) => Promise<string[]>;
}

function createElectronBridge(preload: PreloadBridge): Bridge {
  const listeners = new Set<Parameters<Transport['subscribe']>[0]>();
  preload.subscribe((name, payload) => [...listeners].forEach((listener) => listener(name, payload)));
  return {
    invoke: preload.invoke,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    pickPaths: (request) => createClient(preload).call('app.pickPaths', request),
    droppedPaths: ({ files }) => Promise.resolve([...files].map(preload.pathOf).filter(Boolean)),
  };
}

export const isDesktop = window.satchel !== undefined;
export const bridge: Bridge = window.satchel ? createElectronBridge(window.satchel) : createBrowserBridge();
export const { call, on } = createClient(bridge);
