import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';
import { fault, parseOrFail } from '../../../../shared/parse';
import { isAddress } from './address';
import { isRecord, jsonString } from './canonical';
import { Hash } from './unit';

const MAX_DEPTH = 100;
const MAX_NODES = 10_000;
const NUL_OR_LONE_SURROGATE = /[\0\p{Surrogate}]/u;

export const Address = z.string().refine(isAddress, fault('obyte.fieldFault.fieldNotAnAddress'));

// Checked in place: a parsed copy would lose a field named `__proto__`.
const Fields = z.custom<Record<string, unknown>>(isRecord, fault('obyte.fieldFault.expectedFields'));
const isFeedText = (text: string): boolean => text.length <= 64 && !text.includes('\n');

const Feed = Fields.refine(
  (feed) => Object.keys(feed).length <= 1024,
  fault('obyte.fieldFault.tooManyFeedValues'),
)
  .refine((feed) => Object.keys(feed).every(isFeedText), fault('obyte.fieldFault.badFeedName'))
  .refine(
    (feed) =>
      Object.values(feed).every((value) =>
        typeof value === 'string' ? isFeedText(value) : Number.isSafeInteger(value),
      ),
    fault('obyte.fieldFault.badFeedValue'),
  );

const Choice = z
  .string()
  .max(64, fault('obyte.fieldFault.choiceTooLong'))
  .refine((choice) => choice.trim() !== '', fault('obyte.fieldFault.blankChoice'));

export const Poll = z.strictObject({
  question: z.string().refine((text) => text === text.trim(), fault('obyte.fieldFault.paddedQuestion')),
  choices: z
    .array(Choice)
    .min(1, fault('obyte.fieldFault.noChoices'))
    .max(128, fault('obyte.fieldFault.tooManyChoices'))
    .refine((choices) => new Set(choices).size === choices.length, fault('obyte.fieldFault.repeatedChoice')),
});

export const Vote = z.strictObject({ unit: Hash, choice: Choice });
export const Attestation = z.strictObject({ address: Address, profile: Fields });

const Post = z.discriminatedUnion('app', [
  z.object({ app: z.literal('text'), payload: z.string() }),
  z.object({ app: z.literal('data'), payload: z.union([Fields, z.array(z.unknown())]) }),
  z.object({ app: z.literal('data_feed'), payload: Feed }),
  z.object({ app: z.literal('profile'), payload: Fields }),
  z.object({ app: z.literal('attestation'), payload: Attestation }),
  z.object({ app: z.literal('poll'), payload: Poll }),
  z.object({ app: z.literal('vote'), payload: Vote }),
]);
/** A message that carries something other than a payment. */
export type Post = z.infer<typeof Post>;

const ONCE_PER_UNIT = ['data_feed', 'profile', 'poll', 'vote'] as const;

export function badPost(reason: Message): AppError {
  return new AppError('bad-post', reason);
}

/** A hub blocks whoever posts a unit that breaks one of these rules. */
export function checkWellFormed(root: unknown): void {
  let nodes = 0;
  function visit(value: unknown, depth: number): void {
    if (depth > MAX_DEPTH) throw badPost(msg('obyte.error.dataTooDeep'));
    if (typeof value === 'string' && NUL_OR_LONE_SURROGATE.test(value))
      throw badPost(msg('obyte.error.badCharacter'));
    if (typeof value !== 'object' || value === null) return;
    const entries = Object.entries(value);
    nodes += entries.length;
    if (nodes > MAX_NODES) throw badPost(msg('obyte.error.tooManyValues'));
    for (const entry of entries) for (const part of entry) visit(part, depth + 1);
  }
  visit(root, 1);
  jsonString(root);
}

export function parsePosts(given: readonly unknown[]): Post[] {
  const posts = given.map((post) =>
    parseOrFail(Post, post, { code: 'bad-post', problem: msg('obyte.error.cannotPost') }),
  );
  for (const { payload } of posts) checkWellFormed(payload);
  for (const app of ONCE_PER_UNIT) {
    if (posts.filter((post) => post.app === app).length > 1)
      throw badPost(msg('obyte.error.postedTwice', { app }));
  }
  return posts;
}
