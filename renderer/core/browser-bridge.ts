import { create } from 'zustand';
import type { PickRequest } from '../../shared/contract/app';
import type { Transport } from '../../shared/contract/client';
import { createSocketTransport } from '../../shared/contract/socket-transport';
import { chooseEntries, droppedEntries, upload } from './browser-files';

const KEY_ITEM = 'satchel-key';

/** True once the browser host has gone; in Electron, never. */
export const useDisconnected = create<boolean>(() => false);

interface BrowserBridge extends Transport {
  pickPaths: (request: PickRequest) => Promise<string[]>;
  droppedPaths: (dropped: DataTransfer) => Promise<string[]>;
}

/** The host sends the key once, in the address; it must not stay there. */
function takeKey(): string {
  if (location.hash) {
    localStorage.setItem(KEY_ITEM, location.hash.slice(1));
    history.replaceState(null, '', '/');
  }
  return localStorage.getItem(KEY_ITEM) ?? 'none';
}

export function createBrowserBridge(): BrowserBridge {
  const key = takeKey();
  const socket = new WebSocket(`ws://${location.host}/`, key);
  const transport = createSocketTransport(socket);
  const settled = new Promise((resolve) => {
    socket.addEventListener('open', resolve);
    socket.addEventListener('close', resolve);
  });
  socket.addEventListener('close', () => useDisconnected.setState(true));
  return {
    invoke: (method, input) => settled.then(() => transport.invoke(method, input)),
    subscribe: transport.subscribe,
    pickPaths: async (request) => upload(await chooseEntries(request), key),
    droppedPaths: async (dropped) => upload(await droppedEntries(dropped), key),
  };
}
