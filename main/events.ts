import type { Client, EventListener, EventName, Optional, Payload } from '../shared/contract/client';

const REPEAT_MS = 100;

export interface Events {
  /** An event without a payload only says "look again", so a burst of them is thinned out. */
  emit: <E extends EventName>(name: E, ...payload: Optional<Payload<E>>) => void;
  on: Client['on'];
  subscribe: (listener: EventListener) => () => void;
  close: () => void;
}

export function createEvents(onListenerError: (error: unknown) => void): Events {
  const listeners = new Set<EventListener>();
  const waiting = new Set<EventName>();
  const lastSent = new Map<EventName, number>();

  function deliver(name: EventName, payload: unknown): void {
    for (const listener of [...listeners]) {
      try {
        listener(name, payload);
      } catch (error) {
        onListenerError(error);
      }
    }
  }

  function deliverThinned(name: EventName): void {
    if (waiting.has(name)) return;
    waiting.add(name);
    const wait = (lastSent.get(name) ?? -Infinity) + REPEAT_MS - performance.now();
    setTimeout(
      () => {
        waiting.delete(name);
        lastSent.set(name, performance.now());
        deliver(name, undefined);
      },
      Math.max(wait, 0),
    );
  }

  function subscribe(listener: EventListener): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  return {
    // Never synchronous, so that no listener runs inside the emitter's database transaction.
    emit: (name, payload?: unknown) =>
      payload === undefined ? deliverThinned(name) : queueMicrotask(() => deliver(name, payload)),
    on: (wanted, listener) =>
      subscribe((name, payload) => {
        if (name === wanted) listener(payload as Payload<typeof wanted>);
      }),
    subscribe,
    close: () => listeners.clear(),
  };
}
