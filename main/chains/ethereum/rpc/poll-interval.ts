import type { Rpc } from './rpc';

/** Free nodes keep the state and logs of about the last hundred blocks, so a poll must come well within that. */
const BLOCKS_BETWEEN_POLLS = 50;
const SOONEST_MS = 30_000;
const LATEST_MS = 10 * 60_000;

/** Notes how fast the head moves, and tells from that how long a wallet that nobody looks at can be left alone. */
export function withPollInterval(rpc: Rpc): Rpc & { idleMs: () => number } {
  let sample: { height: number; at: number } | undefined;
  let idleMs = SOONEST_MS;
  return {
    ask: rpc.ask,
    idleMs: () => idleMs,
    async head(atLeast) {
      const now = { height: await rpc.head(atLeast), at: performance.now() };
      if (sample && now.at - sample.at >= SOONEST_MS) {
        const blockMs = (now.at - sample.at) / Math.max(now.height - sample.height, 1);
        idleMs = Math.min(Math.max(blockMs * BLOCKS_BETWEEN_POLLS, SOONEST_MS), LATEST_MS);
        sample = now;
      }
      sample ??= now;
      return now.height;
    },
  };
}
