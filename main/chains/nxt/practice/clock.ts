import { toChainTime, toUnixMs, type NxtNetwork } from '../networks';

/**
 * The chain's time, in its seconds. It follows this computer's clock forwards only: while that is behind the
 * last block, or is set back, the chain's time runs on from where it was.
 */
export function createChainClock(network: NxtNetwork, lastBlockTime: number): () => number {
  let unixMs = toUnixMs(lastBlockTime, network);
  let readAt = performance.now();
  return () => {
    const at = performance.now();
    unixMs = Math.max(unixMs + at - readAt, Date.now());
    readAt = at;
    return toChainTime(unixMs, network);
  };
}
