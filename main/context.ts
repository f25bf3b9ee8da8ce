import type { Call, Handlers } from '../shared/contract/define';
import type { Alerts } from './alerts/alerts';
import type { ClockWarning } from './alerts/clock-warning';
import type { Openers } from './alerts/openers';
import type { Events } from './events';
import type { Host } from './host';
import type { Database } from './storage/database';
import type { Log } from './storage/log';
import type { Settings } from './storage/settings';
import type { HttpClient } from './support/network/http-client';
import type { Scheduler } from './support/scheduler';

export interface CoreOptions {
  /** The caller holds this folder's lock. */
  profileDir: string;
  /** Shared by the profiles on one computer: where the practice networks live. */
  practiceDir: string;
  /** Network interfaces to use; all of them when empty. */
  interfaces: string[];
  /** Other apps' protocols to speak for this run, whatever the settings say. */
  protocols: string[];
  /** The device's name for this run. */
  name?: string;
  /** The port to listen on for this run. */
  port?: number;
  host: Host;
}

/** What every feature is built with. */
export interface Context extends CoreOptions {
  db: Database;
  settings: Settings;
  events: Events;
  alerts: Alerts;
  clock: ClockWarning;
  openers: Openers;
  scheduler: Scheduler;
  http: HttpClient;
  log: Log;
}

/** A part of the core. Building one is cheap and touches no network. */
export interface Feature<Calls extends Record<string, Call> = Record<never, Call>> {
  handlers: Handlers<Calls>;
  /** Begins listening and background work. A short command such as `satchel library` never calls it. */
  start?(): void | Promise<void>;
  /** Called whether or not it started; nothing may touch the database afterwards. */
  close?(): void | Promise<void>;
}
