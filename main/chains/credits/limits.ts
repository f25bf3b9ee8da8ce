import { AppError } from '../../../shared/errors';
import { msg, type Message } from '../../../shared/messages/message';

export const MAX_REPLY_BYTES = 16_000_000;
export const MAX_REPLY_DEPTH = 64;
/** A one-byte value costs far more than a byte to hold. */
export const MAX_REPLY_VALUES = 500_000;
/** Exact JSON is slow to parse, so a longer reply than this is read in a thread. */
export const MAX_INLINE_LENGTH = 100_000;
export const REPLY_TIMEOUT_MS = 15_000;
/** Nodes and gateways silently cut a longer page to this. */
export const NODE_PAGE_CAP = 100;

export const badReply = (reason: Message): AppError =>
  new AppError('bad-reply', msg('credits.error.badReply', { reason }));

export const nestedTooDeep = (): AppError =>
  badReply(msg('common.error.nestedTooDeep', { maxDepth: MAX_REPLY_DEPTH }));

export const replyTooLarge = (): AppError =>
  new AppError('reply-too-large', msg('credits.error.replyTooLarge', { megabytes: MAX_REPLY_BYTES / 1e6 }));
