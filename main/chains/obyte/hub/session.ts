import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Scheduler } from '../../../support/scheduler';
import { connectHub, type ConnectionOptions, type HubConnection, type Request } from './connection';

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 60_000;

interface SessionOptions extends Omit<ConnectionOptions, 'url' | 'onPush'> {
  /** After a failure, the next of these is tried. */
  urls: string[];
  /** A hub sends its challenge first on every new socket. */
  onPush: (subject: string, body: unknown, connection: HubConnection) => void;
  /** The session is reconnecting by itself, with no request waiting. */
  onRetry?: () => void;
}

export interface HubSession {
  request: Request;
  /** The socket there is, or a new one. From the first call on, a lost one is replaced. */
  connect: () => HubConnection;
  assertOpen: () => void;
  close: () => void;
}

/** A connection that comes back by itself, ever more slowly while the hub stays away. */
export function createSession(
  scheduler: Pick<Scheduler, 'add'>,
  { urls, onPush, onClose, onRetry, ...options }: SessionOptions,
): HubSession {
  let current: HubConnection | undefined;
  let retryMs = FIRST_RETRY_MS;
  let attempts = 0;
  let closed = false;
  const retry = scheduler.add('Obyte reconnection', reconnect, { immediate: true });

  function assertOpen(): void {
    if (closed) throw new AppError('hub-closed', msg('obyte.error.closed'));
  }

  function reconnect(): void {
    connect();
    onRetry?.();
  }

  function connect(): HubConnection {
    assertOpen();
    if (current) return current;
    retry.cancel();
    const openedAt = performance.now();
    const connection = connectHub({
      ...options,
      url: urls[attempts++ % urls.length] ?? '',
      onPush: (subject, body) => onPush(subject, body, connection),
      onClose(reason) {
        current = undefined;
        if (closed) return;
        if (performance.now() - openedAt > LAST_RETRY_MS) retryMs = FIRST_RETRY_MS;
        retry.wake(retryMs);
        retryMs = Math.min(retryMs * 2, LAST_RETRY_MS);
        onClose?.(reason);
      },
    });
    return (current = connection);
  }

  return {
    connect,
    assertOpen,
    request: async (command, params, requestOptions) => connect().request(command, params, requestOptions),
    close() {
      closed = true;
      retry.cancel();
      current?.close();
    },
  };
}
