import type { ErrorView } from '../errors';
import { t } from '../messages/translate';
import type { EventListener, EventName, Reply, Transport } from './client';

type Frame = (Reply & { id: number }) | { event: EventName; payload?: unknown };

/** What a browser's WebSocket and Node's `ws` have in common. */
interface OpenSocket {
  send(text: string): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close', listener: () => void): void;
}

export interface PasswordTransport extends Transport {
  invoke: (method: string, input: unknown, password?: string) => Promise<Reply>;
}

export const appClosed = (): ErrorView => ({ code: 'app-closed', message: t('common.error.closed') });

/** The other end is the core, which has parsed what it sends. The window carries no schemas. */
const isFrame = (value: unknown): value is Frame =>
  typeof value === 'object' && value !== null && ('event' in value || 'id' in value);

/** The calling end of the contract over a WebSocket. */
export function createSocketTransport(socket: OpenSocket): PasswordTransport {
  const pending = new Map<number, (reply: Reply) => void>();
  const listeners = new Set<EventListener>();
  let lastId = 0;
  let closed = false;

  socket.addEventListener('message', ({ data }) => {
    const frame: unknown = JSON.parse(String(data));
    if (!isFrame(frame)) return;
    if ('event' in frame) {
      for (const listener of [...listeners]) listener(frame.event, frame.payload);
    } else {
      pending.get(frame.id)?.(frame);
      pending.delete(frame.id);
    }
  });
  socket.addEventListener('close', () => {
    closed = true;
    for (const answer of pending.values()) answer({ error: appClosed() });
    pending.clear();
  });

  return {
    invoke: (method, input, password) =>
      new Promise((resolve) => {
        if (closed) return resolve({ error: appClosed() });
        pending.set(++lastId, resolve);
        socket.send(JSON.stringify({ id: lastId, method, input, password }));
      }),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
