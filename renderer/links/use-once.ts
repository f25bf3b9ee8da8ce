import { useEffect, useEffectEvent } from 'react';
import { useAction, type Action } from '../core/use-action';

/** An action that runs by itself as its component appears. `run` tries it again. */
export function useOnce(work: () => Promise<unknown>): Action<[]> {
  const action = useAction(work);
  const begin = useEffectEvent(action.run);
  useEffect(() => begin(), []);
  return action;
}
