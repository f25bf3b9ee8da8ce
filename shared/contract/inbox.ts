import { z } from 'zod';
import { MAX_MESSAGE_CHARACTERS } from '../inbox-limits';
import { Route } from './app';
import { call, FilePath, Id, nothing, Words } from './define';

const PREVIEW_CHARACTERS = 120;

/** One input of a form that a source of conversations describes. A `check` holds "yes" or "no". */
export const FieldView = z.object({
  name: z.string(),
  label: Words,
  kind: z.enum(['text', 'choice', 'check']),
  hint: Words.optional(),
  initial: z.string().optional(),
  choices: z.array(z.object({ value: z.string(), label: Words })).optional(),
});
export type FieldView = z.infer<typeof FieldView>;
export type FieldData = z.input<typeof FieldView>;

const FormValues = z
  .record(z.string().max(256), z.string().max(MAX_MESSAGE_CHARACTERS))
  .refine((values) => Object.keys(values).length <= 128, 'too many fields');
export type FormValues = z.infer<typeof FormValues>;

export const ActionView = z.object({
  id: Id,
  /** Our own words for what the action really does. */
  label: Words,
  /** A second line: an address, or what the sender called it. */
  detail: Words.optional(),
  /** In the message's menu, rather than a button under its text. */
  inMenu: z.boolean().optional(),
});
export type ActionView = z.infer<typeof ActionView>;
export type ActionData = z.input<typeof ActionView>;

/** What the window does after an action, or after Send. */
export const Outcome = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('done') }),
  z.object({ kind: z.literal('confirm'), draftId: Id }),
  z.object({ kind: z.literal('prefill'), text: z.string() }),
  z.object({ kind: z.literal('conversation'), conversationId: Id }),
  z.object({ kind: z.literal('navigate'), route: Route }),
  /** Asks the user, then runs the same action again with the values. With no fields it is a question. */
  z.object({
    kind: z.literal('form'),
    title: Words,
    description: Words.optional(),
    fields: z.array(FieldView),
    submitLabel: Words,
  }),
  z.object({
    kind: z.literal('show'),
    title: Words,
    description: Words.optional(),
    facts: z.array(z.object({ label: Words, value: Words, copy: z.boolean().optional() })),
    qrCode: z.string().optional(),
  }),
]);
export type Outcome = z.infer<typeof Outcome>;
export type OutcomeData = z.input<typeof Outcome>;

export const ComposerView = z.object({
  /** Why nothing can be sent now. */
  unavailable: Words.optional(),
  /** Why messages wait although they can be written, and an action on the conversation that may mend it. */
  notice: z.object({ text: Words, action: ActionView.optional() }).optional(),
  maxCharacters: z.number(),
  /** Absent where a message cannot carry a file. */
  maxFileBytes: z.number().optional(),
  options: z.array(FieldView),
  /** A line under the box, for the chosen options: who can read the message, how long it is kept. */
  hint: Words.optional(),
  /** Sending opens the confirmation dialog. */
  costsFee: z.boolean(),
});
export type ComposerView = z.infer<typeof ComposerView>;
export type ComposerData = z.input<typeof ComposerView>;

export const ConversationView = z.object({
  id: Id,
  title: Words,
  /** What carries the conversation: "Linked wallet", or a network's name. */
  subtitle: Words,
  /** Set for the conversation with a linked wallet. */
  linkId: Id.optional(),
  preview: Words.transform((text) => text.slice(0, PREVIEW_CHARACTERS)),
  lastAt: z.number(),
  unread: z.number(),
});
export type ConversationView = z.infer<typeof ConversationView>;
export type ConversationData = z.input<typeof ConversationView>;

export const MessageView = z.object({
  id: Id,
  conversationId: Id,
  direction: z.enum(['in', 'out']),
  at: z.number(),
  /** What somebody wrote, or a line of Satchel's own. */
  text: Words,
  /** Only for the user's own messages. */
  delivery: z.enum(['waiting', 'sent', 'delivered', 'failed']).optional(),
  /** Short facts beside the time: "Encrypted", "Kept for 2 weeks". */
  notes: z.array(Words),
  /** Why the message cannot be read or trusted, in our own words. */
  problem: Words.optional(),
  file: z.object({ name: z.string(), size: z.number() }).optional(),
  actions: z.array(ActionView),
  transaction: z.object({ networkId: Id, transactionId: Id }).optional(),
  /** The message stands for this request between linked wallets. */
  requestId: Id.optional(),
});
export type MessageView = z.infer<typeof MessageView>;
export type MessageData = z.input<typeof MessageView>;

const MessagePage = z.object({
  messages: z.array(MessageView),
  /** There are earlier messages. */
  more: z.boolean(),
  later: z.boolean(),
});

export const inboxCalls = {
  'inbox.unread': call(nothing, z.object({ count: z.number() })),
  /** Newest first. */
  'inbox.conversations': call(
    z.object({ limit: z.int().min(1).max(5000).default(100) }),
    z.object({ conversations: z.array(ConversationView), more: z.boolean() }),
  ),
  'inbox.conversation': call(
    z.object({ conversationId: Id, options: FormValues.default({}) }),
    ConversationView.extend({ composer: ComposerView, actions: z.array(ActionView) }),
  ),
  /** Oldest first: the newest page, the one `before` a message, or the one that ends `at` a message. */
  'inbox.messages': call(
    z.object({
      conversationId: Id,
      before: Id.optional(),
      at: Id.optional(),
      limit: z.int().min(1).max(1000).default(50),
    }),
    MessagePage,
  ),
  'inbox.search': call(
    z.object({ query: z.string().max(200) }),
    z.object({ hits: z.array(MessageView.extend({ conversationTitle: Words })), more: z.boolean() }),
  ),
  'inbox.markRead': call(z.object({ conversationId: Id }), nothing),
  /** The ways to begin a conversation. */
  'inbox.starters': call(nothing, z.array(ActionView.extend({ sourceId: Id }))),
  'inbox.send': call(
    z.object({
      conversationId: Id,
      text: z.string().max(MAX_MESSAGE_CHARACTERS),
      path: FilePath.optional(),
      options: FormValues.default({}),
    }),
    Outcome,
    { guarded: true },
  ),
  'inbox.act': call(
    z.object({
      on: z.union([
        z.object({ sourceId: Id }),
        z.object({ conversationId: Id }),
        z.object({ messageId: Id }),
      ]),
      actionId: Id,
      values: FormValues.optional(),
    }),
    Outcome,
    { guarded: true },
  ),
  'inbox.saveFile': call(z.object({ messageId: Id, path: FilePath }), nothing, { guarded: true }),
};

export const inboxEvents = { 'inbox.changed': nothing };
