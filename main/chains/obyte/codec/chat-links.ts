import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { AssetOutput } from './payments';
import { Address, parsePosts } from './posts';
import { PrivateProfile } from './private-profile';
import { BYTES, Hash } from './unit';
import { badLink, decodeBase64Json, parseUri, type UriContent } from './uri';

const MAX_LINKS = 32;
// The target may hold one level of parentheses, as a bot's commands do.
const LINK =
  /\[([^[\]\n]{0,300})\]\(((?:obyte|byteball)(?:-tn)?|payment|command|suggest-command|vote|profile|profile-request):((?:[^()\n]|\([^()\n]{0,200}\)){1,20000})\)/g;

const Payments = z.object({
  payments: z
    .array(
      z.object({
        address: Address,
        amount: z.int().positive(),
        asset: z.union([z.literal(BYTES), Hash]).nullish(),
      }),
    )
    .min(1)
    .max(16),
});
const Vote = z.object({ poll_unit: z.string(), choice: z.string() });

export type ChatLink =
  | (UriContent & { testnet?: boolean })
  | { kind: 'command' | 'suggest-command'; text: string }
  | { kind: 'profile'; profile: PrivateProfile }
  | { kind: 'profile-request'; fields: string[] };

function decode<Schema extends z.ZodType>(schema: Schema, base64: string): z.output<Schema> {
  const result = schema.safeParse(decodeBase64Json(base64));
  if (!result.success) throw badLink(msg('obyte.linkFault.damagedData'));
  return result.data;
}

function parseLink(scheme: string, target: string): ChatLink | undefined {
  switch (scheme) {
    case 'command':
    case 'suggest-command':
      return { kind: scheme, text: target };
    case 'payment': {
      const transfers = decode(Payments, target).payments.map(({ address, amount, asset }): AssetOutput => ({
        address,
        asset: asset ?? BYTES,
        amount: BigInt(amount),
      }));
      const [first] = transfers;
      return first && { kind: 'payment', address: first.address, asset: first.asset, transfers, posts: [] };
    }
    case 'vote': {
      const { poll_unit: unit, choice } = decode(Vote, target);
      return { kind: 'post', posts: parsePosts([{ app: 'vote', payload: { unit, choice } }]) };
    }
    case 'profile':
      return { kind: 'profile', profile: decode(PrivateProfile, target) };
    case 'profile-request':
      return /^[\w,]{1,1000}$/.test(target)
        ? { kind: scheme, fields: target.split(',').filter(Boolean) }
        : undefined;
    default:
      return parseUri(`${scheme}:${target.replaceAll('&amp;', '&')}`);
  }
}

/**
 * Takes the links out of a chat message, leaving their labels, which are only the sender's words.
 * A faulty link stays as plain text. `source` gives the same link when it is read again.
 */
export function extractLinks(message: string): { text: string; links: (ChatLink & { source: string })[] } {
  const links: (ChatLink & { source: string })[] = [];
  const text = message.replace(LINK, (source, label: string, scheme: string, target: string) => {
    try {
      const link = links.length < MAX_LINKS ? parseLink(scheme, target) : undefined;
      if (!link) return source;
      links.push({ ...link, source });
      return label;
    } catch (error) {
      if (error instanceof AppError) return source;
      throw error;
    }
  });
  return { text, links };
}

export function profileLink(profile: PrivateProfile): string {
  return `[profile](profile:${Buffer.from(JSON.stringify(profile)).toString('base64')})`;
}
