import net from 'node:net';

const ATTEMPT_MS = 2500;

/**
 * Node gives each of a server's addresses 250 ms to connect before it drops it for the next, which a satellite or
 * mobile link always misses. This holds for every connection of the process.
 */
export function allowSlowLinks(): void {
  // Before 18.18, Node has no such limit and no such function.
  if ('setDefaultAutoSelectFamilyAttemptTimeout' in net)
    net.setDefaultAutoSelectFamilyAttemptTimeout(ATTEMPT_MS);
}
