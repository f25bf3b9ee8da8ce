import type { NetworkView } from './contract/networks';

const PRACTICE_MS = 2000;
const SOONEST_MS = 15_000;
const UNATTENDED_MS = 20 * 60_000;

/**
 * The pause between the Wallet screen's refreshes of a network, by how long nobody has touched the window.
 * Data costs money, so a screen that was left open is in the end left to the core's own pace.
 */
export function refreshPause(kind: NetworkView['kind'], untouchedMs: number): number {
  if (kind === 'practice') return PRACTICE_MS;
  return untouchedMs > UNATTENDED_MS ? Infinity : Math.max(untouchedMs / 4, SOONEST_MS);
}
