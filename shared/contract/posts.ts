import { z } from 'zod';
import { BigIntText, call, Id, nothing, Words } from './define';
import { Address, DraftView } from './payments';

const MAX_TEXT_CHARACTERS = 60_000;
const Text = z.string().max(MAX_TEXT_CHARACTERS);
const Fields = z.array(z.object({ name: z.string().max(256), value: z.string().max(4096) })).max(1024);

/** A post as its form holds it. */
export const PostForm = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('text'), text: Text }),
  z.object({ kind: z.literal('data'), json: Text }),
  z.object({ kind: z.literal('data_feed'), fields: Fields }),
  z.object({ kind: z.literal('profile'), fields: Fields }),
  z.object({ kind: z.literal('poll'), question: Text, choices: z.array(z.string().max(1000)).max(1000) }),
  z.object({ kind: z.literal('vote'), pollId: z.string().max(256), choice: z.string().max(1000) }),
  z.object({
    kind: z.literal('attestation'),
    address: z.string().max(256),
    fields: Fields,
    private: z.boolean(),
  }),
]);
export type PostForm = z.infer<typeof PostForm>;

const Fact = z.object({ label: Words, value: Words });

export const PostView = z.object({
  transactionId: Id,
  /** In our own words: "Poll", "Private attestation". */
  kind: Words,
  author: z.string(),
  time: z.number(),
  /** A witness proof shows the post. Otherwise it is only the hub's word. */
  final: z.boolean(),
  facts: z.array(Fact),
});
export type PostView = z.infer<typeof PostView>;
export type PostData = z.input<typeof PostView>;

export const PollView = z.object({ question: z.string(), choices: z.array(z.string()), final: z.boolean() });
export type PollView = z.infer<typeof PollView>;

export const QuestionView = z.object({
  title: Words,
  explanation: Words,
  facts: z.array(Fact),
  acceptLabel: Words,
  declineLabel: Words,
  /** Accepting changes whom the wallet trusts. */
  weighty: z.boolean(),
});
export type QuestionData = z.input<typeof QuestionView>;

export const Answered = z.object({ draftId: Id.optional(), conversationId: Id.optional() });
export type Answered = z.infer<typeof Answered>;

const OnNetwork = z.object({ networkId: Id });
const OfAccount = OnNetwork.extend({ accountId: Id.optional() });

export const postsCalls = {
  /** One transaction with all of these posts. It spends nothing until the draft is confirmed. */
  'posts.draft': call(
    OfAccount.extend({
      posts: z.array(PostForm).min(1).max(100),
      payment: z.object({ to: Address, assetId: Id.optional(), amount: BigIntText }).optional(),
    }),
    DraftView,
  ),
  /** The account's latest posts, newest first, as last fetched. The network may be off. */
  'posts.own': call(OfAccount, z.array(PostView)),
  'posts.poll': call(OnNetwork.extend({ pollId: Id }), PollView),
  'posts.about': call(
    OnNetwork.extend({ address: Address }),
    z.object({ profiles: z.array(PostView), attestations: z.array(PostView) }),
  ),
  /** What an alert of the kind `ledger-question` asks: about new witnesses, or a link opened from outside. */
  'posts.question': call(z.object({ subject: Id }), QuestionView),
  'posts.answer': call(z.object({ subject: Id, accept: z.boolean() }), Answered, { guarded: true }),
};

export const postsEvents = { 'posts.changed': nothing };
