import type { CoreOptions } from '../../main/context';
import { createClient } from '../../shared/contract/client';
import { AppError } from '../../shared/errors';
import { reachProfile, type RunningApp } from './reach-profile';

type RunFlags = Pick<CoreOptions, 'interfaces' | 'protocols' | 'name' | 'port'>;

/** A running app keeps the flags that it was started with, so a command must not ask for others. */
export async function refuseUnhonouredFlags(app: RunningApp, wanted: RunFlags): Promise<void> {
  const running = await createClient(app.transport).call('app.info');
  const sorted = (names: string[]): string => [...new Set(names)].sort().join();
  const unhonoured = [
    wanted.interfaces.length > 0 && sorted(wanted.interfaces) !== sorted(running.interfaces) && '--interface',
    wanted.protocols.some((protocol) => !running.protocols.includes(protocol)) && '--with',
    wanted.name !== undefined && '--name',
    wanted.port !== undefined && '--port',
  ].filter(Boolean);
  if (unhonoured.length === 0) return;
  app.leave();
  throw new AppError(
    'flag-refused',
    `Satchel is already running on this profile and cannot honour ${unhonoured.join(' or ')}. Close it, or use another --profile.`,
  );
}

/** One instance per profile: a second start shows the first and gives it what was to be opened. */
export async function handOver(
  options: Omit<CoreOptions, 'host'>,
  targets: string[],
): Promise<{ url?: string } | undefined> {
  const app = await reachProfile(options.profileDir);
  if (!app) return undefined;
  try {
    await refuseUnhonouredFlags(app, options);
    const { call } = createClient(app.transport);
    const shown = await call('app.show');
    for (const target of targets) await call('app.open', { target });
    return shown;
  } finally {
    app.leave();
  }
}
