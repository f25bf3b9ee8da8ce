import type { Alerts } from '../alerts/alerts';

export type Alert = Parameters<Alerts['raise']>[0];

/** Returns a function that takes every alert that should stand now, and clears those that no longer do. */
export function createAlertSet(alerts: Alerts): (wanted: Alert[]) => void {
  let standing: Alert[] = [];
  return (wanted) => {
    const subjects = new Set(wanted.map(({ subject }) => subject));
    for (const { kind, subject } of standing) if (!subjects.has(subject)) alerts.clear(kind, subject);
    for (const alert of wanted) alerts.raise(alert);
    standing = wanted;
  };
}
