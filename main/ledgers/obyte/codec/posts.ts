import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { parseOrFail } from '../../../../shared/parse';
import { isAddress } from './address';
import { isRecord, jsonString } from './canonical';
import { Hash } from './unit';

const MAX_DEPTH = 100;
const MAX_NODES = 10_000;
const NUL_OR_LONE_SURROGATE = /[\0\p{Surrogate}]/u;

export const Address = z.string().refine(isAddress, 'this is not an Obyte address');

// Checked in place: a parsed copy would lose a field named `__proto__`.
const Fields = z.custom<Record<string, unknown>>(isRecord, 'expected named fields');
const isFeedText = (text: string): boolean => text.length <= 64 && !text.includes('\n');

const Feed = Fields.refine((feed) => Object.keys(feed).length <= 1024, 'at most 1,024 values')
  .refine((feed) => Object.keys(feed).every(isFeedText), 'a name is one line of at most 64 characters')
  .refine(
    (feed) =>
      Object.values(feed).every((value) =>
        typeof value === 'string' ? isFeedText(value) : Number.isSafeInteger(value),
      ),
    'a value is a whole number, or one line of at most 64 characters',
  );

const Choice = z
  .string()
  .max(64, 'a choice has at most 64 characters')
  .refine((choice) => choice.trim() !== '', 'a choice cannot be blank');

export const Poll = z.strictObject({
  question: z.string().refine((text) => text === text.trim(), 'remove the spaces around the question'),
  choices: z
    .array(Choice)
    .min(1, 'give at least one choice')
    .max(128, 'at most 128 choices')
    .refine((choices) => new Set(choices).size === choices.length, 'the choices must all differ'),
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

const ONCE_PER_UNIT = { data_feed: 'data feed', profile: 'profile', poll: 'poll', vote: 'vote' };

export function badPost(message: string): AppError {
  return new AppError('bad-post', message);
}

/** A hub blocks whoever posts a unit that breaks one of these rules. */
export function checkWellFormed(root: unknown): void {
  let nodes = 0;
  function visit(value: unknown, depth: number): void {
    if (depth > MAX_DEPTH) throw badPost('The data is nested too deeply for Obyte.');
    if (typeof value === 'string' && NUL_OR_LONE_SURROGATE.test(value))
      throw badPost('The text holds a NUL or half of a character, which Obyte cannot carry.');
    if (typeof value !== 'object' || value === null) return;
    const entries = Object.entries(value);
    nodes += entries.length;
    if (nodes > MAX_NODES) throw badPost('The data has more than the 10,000 values that Obyte allows.');
    for (const entry of entries) for (const part of entry) visit(part, depth + 1);
  }
  visit(root, 1);
  jsonString(root);
}

export function parsePosts(given: readonly unknown[]): Post[] {
  const posts = given.map((post) =>
    parseOrFail(Post, post, { code: 'bad-post', problem: 'This cannot be posted' }),
  );
  for (const { payload } of posts) checkWellFormed(payload);
  for (const [app, name] of Object.entries(ONCE_PER_UNIT)) {
    if (posts.filter((post) => post.app === app).length > 1)
      throw badPost(`Only one ${name} can be posted at a time.`);
  }
  return posts;
}
