import type {
  ActionData,
  ComposerData,
  FormValues,
  MessageData,
  OutcomeData,
} from '../../shared/contract/inbox';
import type { Text } from '../../shared/messages/message';

/** The source whose conversations' keys are the ids of links. */
export const LINK_SOURCE = 'link';

export interface Conversation {
  /** The source's own name for it, such as a network and two accounts. */
  key: string;
  /** A string for a name or an address, and a message for a title of ours. */
  title: Text;
  /** What carries it, in a word or two of ours. Another party's words go only into a parameter. */
  subtitle: Text;
}

export interface MessageFile {
  name: string;
  bytes: Uint8Array;
}

export interface MessageAction extends ActionData {
  /** Kept sealed with the message and handed back to `act`. The window never sees it. */
  data?: string;
}

/** The parts of a message that can change after it was stored. */
export interface MessageContent extends Partial<
  Pick<MessageData, 'delivery' | 'notes' | 'problem' | 'transaction' | 'requestId'>
> {
  /** A string for what somebody wrote, and a message for a line of Satchel's own. */
  text: Text;
  file?: MessageFile;
  actions?: MessageAction[];
}

export interface NewMessage extends MessageContent {
  /** Unique in its conversation, such as a transaction id: a second message with this key is dropped. */
  key: string;
  direction: MessageData['direction'];
  /** The date that is shown. Clocks lie, so a new message goes last whatever this says. */
  at: number;
  /** Its time on a ledger, in Unix ms. That orders it instead, for a source that fetches out of order. */
  ledgerTime?: number;
  /** Old history: placed by its date, and neither counted as unread nor announced. */
  quiet?: boolean;
}

export interface ActionCall {
  actionId: string;
  /** Absent for a starter. */
  conversationKey?: string;
  /** Set for a message's action. */
  messageKey?: string;
  data?: string;
  /** Absent the first time; set once the user has filled in the form that `act` answered with. */
  values?: FormValues;
}

/** One way of exchanging messages. The inbox stores, searches and shows them; the source carries them. */
export interface ConversationSource {
  id: string;
  /** Entries of the "New conversation" menu; none while the source is turned off. */
  starters?(): ActionData[];
  /** Entries of a conversation's own menu. */
  conversationActions?(conversationKey: string): ActionData[];
  /** `options` are the user's choices so far; one that is missing has its initial value. */
  composer(conversationKey: string, options: FormValues): ComposerData | Promise<ComposerData>;
  /** Stores the message itself, or answers `confirm` with a draft and stores it once that is confirmed. */
  send(
    conversationKey: string,
    message: { text: string; file?: MessageFile; options: FormValues },
  ): Promise<OutcomeData>;
  act?(call: ActionCall): OutcomeData | Promise<OutcomeData>;
}

/** A source's part of the inbox. All of it is synchronous, so it can join the caller's transaction. */
export interface SourceInbox {
  /** Creates or renames a conversation, and returns its id. */
  open(conversation: Conversation): string;
  has(conversationKey: string, messageKey: string): boolean;
  /** False if it was there already. Messages are sealed on disk, so this fails while the wallet is locked. */
  store(conversation: Conversation, message: NewMessage): boolean;
  /** A change of `delivery` alone works while the wallet is locked too. */
  update(conversationKey: string, messageKey: string, changes: Partial<MessageContent>): void;
}
