import { setTimeout as sleep } from 'node:timers/promises';
import type { CoreOptions } from '../../main/context';
import { createClient, type Client, type Transport } from '../../shared/contract/client';
import type { PasswordTransport } from '../../shared/contract/socket-transport';
import { refuseUnhonouredFlags } from '../host/hand-over';
import { profileInUse } from '../host/socket/profile-socket';
import { reachProfile } from '../host/reach-profile';
import { readSecret } from './terminal';

const ATTEMPTS = 50;

export interface Connection extends Client {
  invoke: Transport['invoke'];
  /** Has the core listen and do its background work, if it does not yet. */
  start: () => Promise<void>;
  /** Resolves if the app that we called closes. */
  gone: Promise<void>;
  /** `patient` lets other commands that use our core finish first. */
  close: (options: { patient: boolean }) => Promise<void>;
}

/** Asks for the password when a call first demands it. */
function withPasswordPrompt(transport: PasswordTransport): Pick<Connection, 'call' | 'on' | 'invoke'> {
  let password: Promise<string> | undefined;
  const invoke: Transport['invoke'] = async (method, input) => {
    const reply = await transport.invoke(method, input);
    if (!('error' in reply) || reply.error.code !== 'password-needed') return reply;
    return transport.invoke(method, input, await (password ??= readSecret('The wallet’s password')));
  };
  return { invoke, ...createClient({ invoke, subscribe: transport.subscribe }) };
}

async function joinRunningApp(options: Omit<CoreOptions, 'host'>): Promise<Connection | undefined> {
  const app = await reachProfile(options.profileDir);
  if (!app) return undefined;
  await refuseUnhonouredFlags(app, options);
  return {
    ...withPasswordPrompt(app.transport),
    start: async () => (await reachProfile(options.profileDir, { start: true }))?.leave(),
    gone: app.gone,
    close: () => Promise.resolve(app.leave()),
  };
}

async function startOwnCore(options: Omit<CoreOptions, 'host'>): Promise<Connection | undefined> {
  const { openProfile } = await import('../host/open-profile');
  const { createPlainHost } = await import('../host/plain-host');
  const profile = await openProfile({ ...options, host: createPlainHost() });
  if (!profile) return undefined;
  const { dispatch, subscribe } = profile.core;
  return {
    ...withPasswordPrompt({
      invoke: (method, input, password) => dispatch(method, input, { kind: 'command', password }),
      subscribe,
    }),
    start: profile.start,
    gone: new Promise(() => undefined),
    async close({ patient }) {
      if (patient) await profile.commandsDone();
      await profile.close();
    },
  };
}

/** Reaches the app that runs on the profile or, with none running, starts a core of its own. */
export async function connect(options: Omit<CoreOptions, 'host'>): Promise<Connection> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const connection = (await joinRunningApp(options)) ?? (await startOwnCore(options));
    if (connection) return connection;
    // The profile's holder is just starting or just closing.
    await sleep(100);
  }
  throw profileInUse();
}
