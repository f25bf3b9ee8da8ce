import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { createRateLimit } from '../../../support/rate-limit';
import { MINUTE, SECOND } from '../../durations';
import { nearDevicesOf, stateOf } from '../../link-store';
import type { ReceivedMessage, Receivers } from '../../transport/receivers';
import type { Pings } from '../../transport/pings';
import type { MessageType } from '../../wire/messages';
import { Comparison, type Comparer } from './comparison';
import type { Desk } from '../request-view';

/** An envelope holds 64 KiB. */
const MAX_CHARACTERS = 60_000;
const MAX_ENCLOSED_BYTES = 15_000;
const MAX_ROUNDS = 6;
const REPLIES_A_MINUTE = 20;
const TIMEOUT = 5 * SECOND;
/** A wallet that did not answer is offline or locked, and not every draft should wait for it. */
const PAUSE_AFTER_SILENCE = 10 * MINUTE;

/** Comparisons as envelopes, for Satchels that are apart. One is sent only to a wallet that asked for it. */
export interface CarrierReconciler {
  /** Resolves once a wallet that is reached through a carrier has been heard, or has had its time. */
  reconcile(linkId: string): Promise<void>;
  /** Says how the requests stand, if that envelope asks for it. */
  answer: (arrival: ReceivedMessage<'PING' | 'SATCHEL_WITHDRAW'>) => void;
  receivers: Receivers<'SATCHEL_COMPARISON'>;
}

function readComparison(json: string): Comparison {
  try {
    return Comparison.parse(JSON.parse(json));
  } catch (cause) {
    throw new AppError(
      'malformed-message',
      msg('links.error.malformedMessage', { type: 'SATCHEL_COMPARISON' }),
      { cause },
    );
  }
}

export function createCarrierReconciler(
  desk: Desk,
  comparer: Comparer,
  pings: Pick<Pings, 'ping'>,
): CarrierReconciler {
  const { links, outbox, vault, chores, peers } = desk;
  const replies = createRateLimit({ count: REPLIES_A_MINUTE, perMs: MINUTE });
  const silent = createRateLimit({ count: 1, perMs: PAUSE_AFTER_SILENCE });

  function send({ link, keyring }: ReceivedMessage<MessageType>, ours: Comparison, round: number): void {
    if (!replies.take(link.id)) return;
    while (JSON.stringify(ours).length > MAX_CHARACTERS && ours.entries.shift());
    outbox.post(keyring, link, {
      type: 'SATCHEL_COMPARISON',
      message: { json: JSON.stringify(ours), round },
    });
  }

  return {
    async reconcile(linkId) {
      const link = chores.isRunning() && vault.isOpen() ? links.find(linkId) : undefined;
      if (!link?.satchel || stateOf(link) !== 'linked' || nearDevicesOf(link, peers.channels).length > 0)
        return;
      if (!outbox.canReach(link) || silent.isSpent(linkId)) return;
      // The comparison is sent ahead of the pong.
      const roundTrip = await pings.ping(linkId, { patience: TIMEOUT, compare: true }).catch(() => null);
      if (roundTrip === null) silent.take(linkId);
    },
    answer(arrival) {
      const { link, message, deviceId } = arrival;
      // Wallets that are near compare over their channel.
      if (link.satchel && message.satchel_compare && deviceId === undefined)
        send(arrival, comparer.describe(link), 0);
    },
    receivers: {
      async SATCHEL_COMPARISON(arrival) {
        const { link, message, receivedAt } = arrival;
        if (!link.satchel) return;
        const theirs = readComparison(message.json);
        const wanted = await comparer.merge(link, theirs, receivedAt);
        if (wanted.length + theirs.wanted.length > 0 && message.round < MAX_ROUNDS)
          send(
            arrival,
            comparer.describe(link, { theirs, wanted, room: MAX_ENCLOSED_BYTES }),
            message.round + 1,
          );
      },
    },
  };
}
