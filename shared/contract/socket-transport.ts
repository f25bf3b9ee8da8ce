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

export const APP_CLOSED: ErrorView = { code: 'app-closed', message: t('common.error.closed') };

/** The calling end of the contract over a WebSocket. */
export function createSocketTransport(socket: OpenSocket): PasswordTransport {
  const pending = new Map<number, (reply: Reply) => void>();
  const listeners = new Set<EventListener>();
  let lastId = 0;
  let closed = false;

  socket.addEventListener('message', ({ data }) => {
    const frame = JSON.parse(String(data)) as Frame;
    if ('event' in frame) {
      for (const listener of [...listeners]) listener(frame.event, frame.payload);
    } else {
      pending.get(frame.id)?.(frame);
      pending.delete(frame.id);
    }
  });
  socket.addEventListener('close', () => {
    closed = true;
    for (const answer of pending.values()) answer({ error: APP_CLOSED });
    pending.clear();
  });

  return {
    invoke: (method, input, password) =>
      new Promise((resolve) => {
        if (closed) return resolve({ error: APP_CLOSED });
        pending.set(++lastId, resolve);
        socket.send(JSON.stringify({ id: lastId, method, input, password }));
      }),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
