import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Channels } from '../../../peers/channels';
import { createRateLimit } from '../../../support/rate-limit';
import type { Vault } from '../../../vault/vault';
import { MINUTE, SECOND } from '../../durations';
import { nearDevicesOf } from '../../link';
import type { LinkStore } from '../../link-store';
import type { Outbox } from '../../transport/outbox';
import type { Pings } from '../../transport/pings';
import type { ReceivedMessage, Receivers } from '../../transport/receivers';
import type { MessageType } from '../../wire/messages';
import { Comparison, type Comparer } from './comparison';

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
  answer: (received: ReceivedMessage<'PING' | 'SATCHEL_WITHDRAW'>) => void;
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

interface Uses {
  links: Pick<LinkStore, 'find'>;
  vault: Pick<Vault, 'isOpen'>;
  channels: Pick<Channels, 'isNear'>;
  outbox: Pick<Outbox, 'canReach' | 'post'>;
  pings: Pick<Pings, 'ping'>;
  comparer: Pick<Comparer, 'describe' | 'merge'>;
  isRunning: () => boolean;
}

export function createCarrierReconciler({
  links,
  vault,
  channels,
  outbox,
  pings,
  comparer,
  isRunning,
}: Uses): CarrierReconciler {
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
      const link = isRunning() && vault.isOpen() ? links.find(linkId) : undefined;
      if (!link?.satchel || link.state !== 'linked' || nearDevicesOf(link, channels).length > 0) return;
      if (!outbox.canReach(link) || silent.isSpent(linkId)) return;
      // The comparison is sent ahead of the pong.
      const roundTrip = await pings.ping(linkId, { timeoutMs: TIMEOUT, compare: true }).catch(() => null);
      if (roundTrip === null) silent.take(linkId);
    },
    answer(received) {
      const { link, message, deviceId } = received;
      // Wallets that are near compare over their channel.
      if (link.satchel && message.satchel_compare && deviceId === undefined)
        send(received, comparer.describe(link), 0);
    },
    receivers: {
      async SATCHEL_COMPARISON(received) {
        const { link, message, receivedAt } = received;
        if (!link.satchel) return;
        const theirs = readComparison(message.json);
        const wanted = await comparer.merge(link, theirs, receivedAt);
        if (wanted.length + theirs.wanted.length > 0 && message.round < MAX_ROUNDS)
          send(
            received,
            comparer.describe(link, { theirs, wanted, room: MAX_ENCLOSED_BYTES }),
            message.round + 1,
          );
      },
    },
  };
}
