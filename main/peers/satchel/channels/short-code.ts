import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { createRateLimit } from '../../../support/rate-limit';
import type { Channels, ComparisonResponder } from '../../channels';
import type { Channel } from './channel';
import { parseMessage, type ChannelRouter } from './router';

const Hex32 = z.string().regex(/^[0-9a-f]{64}$/);
const Bytes = z.string().regex(/^([0-9a-f]{2}){0,1024}$/);
const Commit = z.object({ purpose: z.string().max(64), commitment: Hex32, bytes: Bytes });
const CommitReply = z.object({ nonce: Hex32, bytes: Bytes });
const Reveal = z.object({ nonce: Hex32 });

/** One side's share of a code, all in hex. */
interface Share {
  deviceId: string;
  nonce: string;
  bytes: string;
}

const digest = (...lines: string[]): Buffer => createHash('sha256').update(lines.join('\n')).digest();
const commitmentTo = (nonce: string): string => digest('satchel-commit-1', nonce).toString('hex');
const newNonce = (): string => randomBytes(32).toString('hex');
const hex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');

function codeOf(purpose: string, starter: Share, responder: Share): string {
  const shares = [starter, responder].flatMap(({ deviceId, nonce, bytes }) => [deviceId, nonce, bytes]);
  return String(digest('satchel-code-1', purpose, ...shares).readUIntBE(0, 6) % 1_000_000).padStart(6, '0');
}

/** Each side fixes its share before it sees the other's nonce, so a device in the middle gets one guess a try. */
export function createShortCodes(
  router: ChannelRouter,
  ownId: () => Promise<string>,
): Pick<Channels, 'compareCode' | 'onCompareCode'> {
  const responders = new Map<string, ComparisonResponder>();
  const committed = new WeakMap<Channel, { commit: z.infer<typeof Commit>; ours: Share }>();
  // A starter can drop a try unseen once it knows the code, and can make new keys: so the limit is for all.
  const tries = createRateLimit({ count: 10, perMs: 60_000 });

  router.handle('code-commit', Commit, async (channel, commit) => {
    const responder = responders.get(commit.purpose);
    if (!responder) throw new AppError('unknown-request', msg('sharing.error.refused'));
    if (!tries.take()) throw new AppError('busy', msg('sharing.error.tooManyRequests'));
    const bytes = hex(await responder.answer(channel.deviceId, Buffer.from(commit.bytes, 'hex')));
    const ours = { deviceId: await ownId(), nonce: newNonce(), bytes };
    committed.set(channel, { commit, ours });
    return { nonce: ours.nonce, bytes };
  });

  router.handle('code-reveal', Reveal, (channel, { nonce }) => {
    const open = committed.get(channel);
    committed.delete(channel);
    if (open?.commit.commitment !== commitmentTo(nonce))
      throw new AppError('broken-commitment', msg('sharing.error.brokenCommitment'));
    const { purpose, bytes } = open.commit;
    const { deviceId } = channel;
    const code = codeOf(purpose, { deviceId, nonce, bytes }, open.ours);
    responders.get(purpose)?.show({ deviceId, code, theirBytes: Buffer.from(bytes, 'hex') });
  });

  return {
    onCompareCode: (purpose, responder) => responders.set(purpose, responder),
    async compareCode(deviceId, purpose, ourBytes) {
      const channel = router.channelTo(deviceId);
      const ours = { deviceId: await ownId(), nonce: newNonce(), bytes: hex(ourBytes) };
      const commit = { purpose, commitment: commitmentTo(ours.nonce), bytes: ours.bytes };
      const theirs = parseMessage(CommitReply, await channel.request('code-commit', commit));
      await channel.request('code-reveal', { nonce: ours.nonce });
      return {
        deviceId,
        code: codeOf(purpose, ours, { deviceId, ...theirs }),
        theirBytes: Buffer.from(theirs.bytes, 'hex'),
      };
    },
  };
}
