import { AppError } from '../../../../shared/errors';
import type { Text } from '../../../../shared/messages/message';
import { inEnglish } from '../../../../shared/messages/translate';
import type { Json } from '../codec/fields';

/** The API's error numbers, under the names by which Satchel reports them. */
export const ERROR_NUMBERS = {
  'unknown-request': 1,
  'missing-parameter': 3,
  'bad-parameter': 4,
  'not-found': 5,
  conflict: 6,
  'not-allowed': 7,
  'no-message': 8,
  'not-available': 9,
  'node-busy': 11,
  'hash-mismatch': 10,
  'required-block-missing': 13,
  'last-block-differs': 14,
  pruned: 15,
  'call-disabled': 16,
  'node-is-light': 20,
};
export type ErrorName = keyof typeof ERROR_NUMBERS;

/** A failure that has a number in the API. Its reply may carry ordinary fields too. */
export class ApiError extends AppError {
  constructor(
    override readonly code: ErrorName,
    reason: Text,
    private readonly fields: Json = {},
  ) {
    super(code, inEnglish(reason));
  }

  get reply(): Json {
    return { ...this.fields, errorCode: ERROR_NUMBERS[this.code], errorDescription: this.message };
  }
}

/** A node adds the `error` field where it turned down a transaction rather than a parameter. */
export function rejection(reason: Text, fields: Json = {}): ApiError {
  return new ApiError('bad-parameter', reason, { ...fields, error: inEnglish(reason) });
}

/** A codec's failure in the API's form. Any other error stays as it is. */
export function asRejection(error: unknown, fields: Json = {}): unknown {
  return error instanceof ApiError || !(error instanceof AppError) ? error : rejection(error.reason, fields);
}

/** Runs a codec on what a caller sent, and gives its failure the API's form. */
export function orRejection<Result>(work: () => Result, fields: Json = {}): Result {
  try {
    return work();
  } catch (error) {
    throw asRejection(error, fields);
  }
}
