import { app, type Event } from 'electron';

export interface OutsideTargets {
  /** Hands over the links and files that have waited, and each later one. */
  deliverTo(open: (target: string) => void): void;
}

/** Links and files from outside. macOS sends them as events, some before the app is ready. */
export function createOutsideTargets(fromCommandLine: string[]): OutsideTargets {
  const waiting = [...fromCommandLine];
  let deliver = (target: string): void => void waiting.push(target);
  const take = (event: Event, target: string): void => {
    event.preventDefault();
    deliver(target);
  };
  app.on('open-file', take).on('open-url', take);
  return {
    deliverTo(open) {
      deliver = open;
      for (const target of waiting.splice(0)) open(target);
    },
  };
}
