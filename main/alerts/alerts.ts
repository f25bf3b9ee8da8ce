import { randomUUID } from 'node:crypto';
import type { alertsCalls, AlertData } from '../../shared/contract/alerts';
import type { Handlers } from '../../shared/contract/define';
import type { Text } from '../../shared/messages/message';
import { translate } from '../../shared/messages/translate';
import type { Events } from '../events';
import type { Host, Notification } from '../host';

const NOTICE = 'notice';
const MAX_NOTICES = 50;

type Alert = Pick<AlertData, 'kind' | 'subject' | 'title' | 'detail'>;

/** What waits for the user. Alerts live in memory: a feature raises its lasting ones again when it starts. */
export interface Alerts {
  handlers: Handlers<typeof alertsCalls>;
  /** Raising the same kind and subject again only changes its words. Only a notice can be dismissed. */
  raise(alert: Alert, onDismiss?: () => void): void;
  clear(kind: string, subject: string): void;
  /** Something to read and dismiss. */
  notice(title: Text, detail: Text): void;
  /** Only the system's notification, in this process's language. Raising an alert shows one by itself. */
  notify(notification: { title: Text; body: Text; target: Notification['target'] }): void;
}

export function createAlerts({ events, host }: { events: Events; host: Host }): Alerts {
  const waiting = new Map<string, AlertData & { onDismiss?: () => void }>();
  const idOf = (kind: string, subject: string): string => `${kind}:${subject}`;

  const notify: Alerts['notify'] = ({ title, body, target }) =>
    host.notify({ title: translate(title), body: translate(body), target });

  function raise(alert: Alert, onDismiss?: () => void): void {
    const id = idOf(alert.kind, alert.subject);
    const earlier = waiting.get(id);
    waiting.set(id, { ...alert, id, onDismiss, raisedAt: earlier?.raisedAt ?? Date.now() });
    if (!earlier) notify({ title: alert.title, body: alert.detail, target: { alertId: id } });
    events.emit('alerts.changed');
  }

  function remove(id: string): void {
    if (waiting.delete(id)) events.emit('alerts.changed');
  }

  return {
    raise,
    notify,
    clear: (kind, subject) => remove(idOf(kind, subject)),
    notice(title, detail) {
      raise({ kind: NOTICE, subject: randomUUID(), title, detail });
      const notices = [...waiting.values()].filter((alert) => alert.kind === NOTICE);
      for (const { id } of notices.slice(0, -MAX_NOTICES)) remove(id);
    },
    handlers: {
      'alerts.list': () => [...waiting.values()],
      'alerts.dismiss': ({ id }) => {
        const alert = waiting.get(id);
        if (alert?.kind !== NOTICE) return;
        remove(id);
        alert.onDismiss?.();
      },
    },
  };
}
