import { msg, type Code, type Text } from './messages/message';
import { translate } from './messages/translate';

/** A failure as it crosses the contract. */
export interface ErrorView {
  code: string;
  message: string;
}

/** A failure inside the core, in no language yet. */
export interface Failure {
  code: string;
  reason: Text;
}

/**
 * A failure that we foresaw: `code` is for programs, and `reason` for the user. `message` is the reason in this
 * process's language, for logs. Pass on or store `reason`.
 */
export class AppError extends Error implements Failure {
  override readonly name = 'AppError';

  constructor(
    readonly code: string,
    readonly reason: Text,
    options?: ErrorOptions,
  ) {
    super(translate(reason), options);
  }
}

/** Our code and message for each of the system's own codes. */
const SYSTEM_ERRORS = new Map<string | undefined, [string, Extract<Code, `system.error.${string}`>]>([
  ['ENOSPC', ['disk-full', 'system.error.diskFull']],
  ['EDQUOT', ['disk-full', 'system.error.diskFull']],
  ['EACCES', ['not-permitted', 'system.error.notPermitted']],
  ['EPERM', ['not-permitted', 'system.error.notPermitted']],
  ['EROFS', ['not-permitted', 'system.error.readOnly']],
  ['ENOENT', ['not-found', 'system.error.notFound']],
  ['ENOTDIR', ['not-a-folder', 'system.error.notAFolder']],
  ['ENAMETOOLONG', ['path-too-long', 'system.error.pathTooLong']],
  ['EFBIG', ['file-too-large', 'system.error.fileTooLarge']],
  ['EIO', ['disk-error', 'system.error.diskError']],
  ['EISDIR', ['not-a-file', 'system.error.notAFile']],
]);

/** The `code` of a system error or an `AppError`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Only our own wording gets through: a library's or a server's text is never shown as ours. */
export function toFailure(error: unknown): Failure {
  if (error instanceof AppError) return { code: error.code, reason: error.reason };
  const [code, message] = SYSTEM_ERRORS.get(errorCode(error)) ?? ['unexpected', 'system.error.unexpected'];
  return { code, reason: msg(message) };
}

/** `toFailure` in words, for where a failure leaves the core. */
export function toErrorView(error: unknown): ErrorView {
  const { code, reason } = toFailure(error);
  return { code, message: translate(reason) };
}
