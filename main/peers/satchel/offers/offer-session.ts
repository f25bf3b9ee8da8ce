import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../../../shared/errors';
import { stop } from '../../transfers/stops';
import type { Channel } from '../channels/channel';
import { reasonFor, stopFor } from './messages';

const REASON_WAIT_MS = 1500;

/** One side's part in one offer, for as long as its channel lasts. */
export interface OfferSession {
  channel: Channel;
  /** Aborted when the other side stops or the channel closes. */
  signal: AbortSignal;
  heardStop(reason: string): void;
  /** A download's socket often closes before the reason comes over the channel, so this waits a moment for one. */
  explain(error: unknown): Promise<never>;
  /** Tells the other side, unless it was the one that stopped. */
  tellStop(code: string, fallbackReason: string): void;
  tellStored(): void;
  end(): void;
}

export function openOfferSession(channel: Channel, offerId: string): OfferSession {
  const theirs = new AbortController();
  const { signal } = theirs;
  const end = channel.onClose(() => theirs.abort(stop('connection-lost')));
  // A notice that is lost does no harm: the receiver asks about the transfer when the devices next meet.
  const tell = (type: string, fields: object): void =>
    void channel.request(type, { offer_id: offerId, ...fields }).catch(() => undefined);

  return {
    channel,
    signal,
    end,
    heardStop: (reason) => theirs.abort(stopFor(reason)),
    async explain(error) {
      if (['connection-lost', 'port-unreachable'].includes(errorCode(error) ?? ''))
        await sleep(REASON_WAIT_MS, undefined, { signal, ref: false }).catch(() => undefined);
      signal.throwIfAborted();
      throw error;
    },
    tellStop: (code, fallbackReason) =>
      !signal.aborted && tell('offer-stop', { reason: reasonFor(code, fallbackReason) }),
    tellStored: () => tell('offer-receipt', {}),
  };
}

/** Rejects with the signal's reason. */
export function whenAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason as Error), { once: true });
  });
}
