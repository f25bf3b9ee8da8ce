/** A failure as it crosses the contract. */
export interface ErrorView {
  code: string;
  message: string;
}

/** A failure that we foresaw: `code` is for programs, `message` is a sentence for the user. */
export class AppError extends Error {
  override readonly name = 'AppError';

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

const SYSTEM_ERRORS: Record<string, ErrorView> = {
  ENOSPC: { code: 'disk-full', message: 'The disk is full. Free some space and try again.' },
  EDQUOT: { code: 'disk-full', message: 'The disk is full. Free some space and try again.' },
  EACCES: { code: 'not-permitted', message: 'Satchel is not allowed to use that file or folder.' },
  EPERM: { code: 'not-permitted', message: 'Satchel is not allowed to use that file or folder.' },
  EROFS: { code: 'not-permitted', message: 'That disk is read-only.' },
  ENOENT: { code: 'not-found', message: 'That file or folder does not exist.' },
  ENOTDIR: { code: 'not-a-folder', message: 'A part of that path is a file, not a folder.' },
  ENAMETOOLONG: { code: 'path-too-long', message: 'That path is too long for this disk.' },
  EFBIG: { code: 'file-too-large', message: 'That file is too large for this disk’s format.' },
  EIO: { code: 'disk-error', message: 'The disk failed to read or write. It may have been unplugged.' },
  EISDIR: { code: 'not-a-file', message: 'That is a folder, where a file was expected.' },
};

const UNEXPECTED: ErrorView = {
  code: 'unexpected',
  message: 'Something went wrong that Satchel did not expect. The log, under Settings, has the details.',
};

/** The `code` of a system error or an `AppError`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Only our own wording gets through: a library's or a server's text is never shown as ours. */
export function toErrorView(error: unknown): ErrorView {
  if (error instanceof AppError) return { code: error.code, message: error.message };
  return SYSTEM_ERRORS[errorCode(error) ?? ''] ?? UNEXPECTED;
}
