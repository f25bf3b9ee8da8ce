import { ipcMain, type BrowserWindow, type IpcMainInvokeEvent } from 'electron';
import type { Core } from '../../../main/core';
import { IPC_CALL, IPC_EVENT } from '../../../shared/contract/bridge';
import type { EventName, Payload, Reply } from '../../../shared/contract/client';

const STRANGER: Reply = {
  error: { code: 'not-permitted', message: 'Only Satchel’s own window may call it.' },
};

export function sendEvent<E extends EventName>(window: BrowserWindow, name: E, payload: Payload<E>): void {
  if (!window.isDestroyed()) window.webContents.send(IPC_EVENT, name, payload);
}

/** Carries the contract between the window and the core, which may still be loading. */
export function carryContract(window: BrowserWindow, pageUrl: string, loading: Promise<Core>): void {
  const isOurPage = ({ sender, senderFrame }: IpcMainInvokeEvent): boolean =>
    !window.isDestroyed() &&
    sender === window.webContents &&
    senderFrame === sender.mainFrame &&
    senderFrame.url === pageUrl;

  ipcMain.handle(IPC_CALL, async (event, method: unknown, input: unknown) =>
    isOurPage(event) ? (await loading).dispatch(String(method), input, { kind: 'window' }) : STRANGER,
  );
  loading.then(
    (core) => core.subscribe((name, payload) => sendEvent(window, name, payload as Payload<EventName>)),
    () => ipcMain.removeHandler(IPC_CALL),
  );
}
