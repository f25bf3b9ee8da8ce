import { systemErrors, unexpectedError } from './text/errors/system';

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

/** The `code` of a system error or an `AppError`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Only our own wording gets through: a library's or a server's text is never shown as ours. */
export function toErrorView(error: unknown): ErrorView {
  if (error instanceof AppError) return { code: error.code, message: error.message };
  return systemErrors[errorCode(error) ?? ''] ?? unexpectedError;
}
