import { shell } from 'electron';
import type { CoreOptions } from '../../../main/context';
import { dialProfile } from '../../host/socket/profile-socket';

/** Gives `targets` to whoever holds the profile. Tells whether anyone does. */
export async function yieldToRunningApp(
  options: Omit<CoreOptions, 'host'>,
  targets: string[],
): Promise<boolean> {
  const holder = await dialProfile(options.profileDir);
  if (!holder) return false;
  holder.destroy();
  const { handOver } = await import('../../host/hand-over');
  const running = await handOver(options, targets);
  if (running?.url) await shell.openExternal(running.url);
  return running !== undefined;
}
