import { useEffect, useRef, useState } from 'react';
import type { EventName, Input, Method, Output } from '../../shared/contract/client';
import { unwrapReply } from '../../shared/contract/client';
import { toErrorView, type ErrorView } from '../../shared/errors';
import { bridge } from './bridge';
import { useLanguage } from './language';

interface QueryOptions {
  /** Events that outdate the result, beside the `changed` of the method's own group. */
  refreshOn?: EventName[];
  /** While false, nothing is asked. */
  enabled?: boolean;
  /** Goes on showing the last result while one for a new input loads: for search boxes and paging. */
  keepPrevious?: boolean;
}

export interface Query<Data> {
  data: Data | undefined;
  error: ErrorView | undefined;
  loading: boolean;
  refresh: () => void;
}

type QueryArguments<M extends Method> =
  undefined extends Input<M>
    ? [input?: Input<M>, options?: QueryOptions]
    : [input: Input<M>, options?: QueryOptions];

interface Answer<Data> {
  key: string;
  data?: Data;
  error?: ErrorView;
}

/** The result of a call, kept up to date. */
export function useQuery<M extends Method>(
  method: M,
  ...[input, options]: QueryArguments<M>
): Query<Output<M>> {
  const { refreshOn = [], enabled = true, keepPrevious = false } = options ?? {};
  // As text, so that an equal input in a new object asks nothing again.
  const inputJson = input === undefined ? undefined : JSON.stringify(input);
  const key = `${method} ${inputJson}`;
  const triggers = [`${method.split('.')[0]}.changed`, ...refreshOn].join();
  const language = useLanguage();
  const [answer, setAnswer] = useState<Answer<Output<M>>>();
  const refresh = useRef<() => void>(undefined);

  useEffect(() => {
    if (!enabled) return;
    const given: unknown = inputJson === undefined ? undefined : JSON.parse(inputJson);
    let state: 'idle' | 'asking' | 'outdated' | 'ended' = 'idle';

    // One call at a time: events that arrive meanwhile are answered by one more.
    function ask(): void {
      if (state === 'asking') state = 'outdated';
      if (state !== 'idle') return;
      state = 'asking';
      void bridge
        .invoke(method, given)
        .then((reply): Answer<Output<M>> => ({ key, data: unwrapReply(reply) as Output<M> }))
        .catch((error): Answer<Output<M>> => ({ key, error: toErrorView(error) }))
        .then((next) => {
          if (state === 'ended') return;
          setAnswer(next);
          const again = state === 'outdated';
          state = 'idle';
          if (again) ask();
        });
    }

    refresh.current = ask;
    ask();
    const unsubscribe = bridge.subscribe((name) => {
      if (triggers.split(',').includes(name)) ask();
    });
    return () => {
      state = 'ended';
      unsubscribe();
    };
  }, [method, inputJson, key, triggers, enabled, language]);

  const isCurrent = answer?.key === key;
  return {
    data: enabled && (isCurrent || keepPrevious) ? answer?.data : undefined,
    error: enabled && isCurrent ? answer.error : undefined,
    loading: enabled && !isCurrent,
    refresh: () => refresh.current?.(),
  };
}
