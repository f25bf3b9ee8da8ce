import type { z } from 'zod';
import { AppError, type ErrorView } from '../errors';
import type { Calls, Events } from './index';

export type Method = keyof Calls;
export type Input<M extends Method> = z.input<Calls[M]['input']>;
export type Output<M extends Method> = z.output<Calls[M]['output']>;
export type EventName = keyof Events;
export type Payload<E extends EventName> = z.output<Events[E]>;

/** An argument list that may be empty where the value may be. */
export type Optional<Value> = undefined extends Value ? [value?: Value] : [value: Value];

/** Failures travel as values, because a thrown error loses its code on the way. */
export type Reply = { result?: unknown } | { error: ErrorView };
export type EventListener = (name: EventName, payload: unknown) => void;

/** What carries the contract: Electron IPC, a WebSocket, the command socket, or a direct call. */
export interface Transport {
  invoke: (method: string, input: unknown) => Promise<Reply>;
  subscribe: (listener: EventListener) => () => void;
}

export interface Client {
  call: <M extends Method>(method: M, ...input: Optional<Input<M>>) => Promise<Output<M>>;
  on: <E extends EventName>(name: E, listener: (payload: Payload<E>) => void) => () => void;
}

export function unwrapReply(reply: Reply): unknown {
  if ('error' in reply) throw new AppError(reply.error.code, reply.error.message);
  return reply.result;
}

export function createClient(transport: Transport): Client {
  return {
    call: async <M extends Method>(method: M, input?: unknown) =>
      unwrapReply(await transport.invoke(method, input)) as Output<M>,
    on: (wanted, listener) =>
      transport.subscribe((name, payload) => {
        if (name === wanted) listener(payload as Payload<typeof wanted>);
      }),
  };
}
