import { AppError } from '../../../shared/errors';

export const MAX_REPLY_BYTES = 16_000_000;
export const MAX_REPLY_DEPTH = 64;
/** A one-byte value costs far more than a byte to hold. */
export const MAX_REPLY_VALUES = 500_000;
export const REPLY_TIMEOUT_MS = 15_000;
/** Nodes and gateways silently cut a longer page to this. */
export const NODE_PAGE_CAP = 100;

export const badReply = (why: string): AppError =>
  new AppError('bad-reply', `The Credits server’s reply cannot be read: ${why}.`);

export const nestedTooDeep = (): AppError => badReply(`it is nested more than ${MAX_REPLY_DEPTH} deep`);

export const replyTooLarge = (): AppError =>
  new AppError(
    'reply-too-large',
    `The Credits server’s reply is, or claims to be, over the limit of ${MAX_REPLY_BYTES / 1e6} MB or half a million values.`,
  );
