import { onTestFinished } from 'vitest';
import { reachProfile } from '../../app/host/reach-profile';
import { createClient } from '../../shared/contract/client';

/** Calls a core in another process over its profile's socket, which also works across network namespaces. */
export async function reach(profile: string) {
  const app = await reachProfile(profile);
  if (!app) throw new Error(`Nothing runs on ${profile}`);
  onTestFinished(app.leave);
  return createClient(app.transport);
}
