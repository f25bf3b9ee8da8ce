import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';

/** For a ledger whose cursor is a height or an offset. */
export function readNumberCursor(cursor: string | undefined): number | undefined {
  if (cursor === undefined) return undefined;
  if (/^\d{1,15}$/.test(cursor)) return Number(cursor);
  throw new AppError('bad-cursor', msg('explorer.error.badCursor'));
}
