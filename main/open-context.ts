import { join } from 'node:path';
import { createAlerts } from './alerts/alerts';
import { createClockWarning } from './alerts/clock-warning';
import { createOpeners } from './alerts/openers';
import type { Context, CoreOptions } from './context';
import { createEvents } from './events';
import { openDatabase } from './storage/database';
import { openLog } from './storage/log';
import { migrations } from './storage/migrations';
import { openSettings } from './storage/settings';
import { createScheduler, type SchedulerControl } from './support/scheduler';
import { ensureFolder } from './support/files';
import { createHttpClient } from './support/network/http-client';

export function openContext(options: CoreOptions): Context & { scheduler: SchedulerControl } {
  const { profileDir, host } = options;
  ensureFolder(profileDir, { mode: 0o700 });
  // First, so that a profile from a newer release is refused before anything in it changes.
  const db = openDatabase(join(profileDir, 'satchel.db'), migrations);
  const log = openLog(profileDir);
  const events = createEvents((error) => log.error('An event listener failed', error));
  const alerts = createAlerts({ events, host });
  const settings = openSettings({ profileDir, host, alerts });
  const clock = createClockWarning(alerts, settings);
  const scheduler = createScheduler((name, error) => log.error(`${name} failed`, error));
  const http = createHttpClient(host.httpTransport);
  return { ...options, scheduler, http, db, log, events, alerts, clock, settings, openers: createOpeners() };
}
