import type { Alerts } from '../alerts/alerts';

export type Alert = Parameters<Alerts['raise']>[0];

/** Returns a function that takes every alert that should stand now, and clears those that no longer do. */
export function createAlertSet(alerts: Pick<Alerts, 'raise' | 'clear'>): (wanted: Alert[]) => void {
  let raised: Alert[] = [];
  return (wanted) => {
    const subjects = new Set(wanted.map(({ subject }) => subject));
    for (const { kind, subject } of raised) if (!subjects.has(subject)) alerts.clear(kind, subject);
    for (const alert of wanted) alerts.raise(alert);
    raised = wanted;
  };
}
