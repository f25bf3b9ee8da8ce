import { AppError } from '../../../../shared/errors';
import { nxtErrors } from '../../../../shared/text/errors/nxt';
import { ERROR_NUMBERS, type ErrorName } from '../api/api-error';
import type { Json } from '../codec/fields';

const BY_NUMBER: Record<ErrorName, string> = {
  'unknown-request': nxtErrors.unknownRequest,
  'missing-parameter': nxtErrors.missingParameter,
  'bad-parameter': nxtErrors.badParameter,
  'not-found': nxtErrors.notFound,
  conflict: nxtErrors.conflictingParameters,
  'not-allowed': nxtErrors.notAllowed,
  'no-message': nxtErrors.noMessage,
  'not-available': nxtErrors.notAvailable,
  'hash-mismatch': nxtErrors.hashMismatch,
  'node-busy': nxtErrors.nodeBusy,
  'required-block-missing': nxtErrors.requiredBlockMissing,
  'last-block-differs': nxtErrors.lastBlockDiffers,
  pruned: nxtErrors.pruned,
  'call-disabled': nxtErrors.callDisabled,
  'node-is-light': nxtErrors.nodeIsLight,
};

/** Every refused transaction has the same number, so only the node's words tell the reasons apart. */
const BY_WORDS: [RegExp, code: string, message: string][] = [
  [/Insufficient balance|Not enough funds/, 'insufficient-funds', nxtErrors.insufficientFunds],
  [/does not exist yet/, 'unfunded-account', nxtErrors.unfundedAccount],
  [/less than minimum fee/, 'fee-too-low', nxtErrors.feeTooLow],
  [/signature verification failed/, 'bad-signature', nxtErrors.badSignature],
  [/Invalid transaction timestamp/, 'bad-time', nxtErrors.badTime],
  [/not ready to accept/, 'node-behind', nxtErrors.nodeNotReady],
  [/ecBlockHeight/, 'other-chain', nxtErrors.otherChain],
  [/pruned prematurely/, 'content-missing', nxtErrors.contentMissing],
  [/Data already extended/, 'already-extended', nxtErrors.alreadyExtended],
];

/** A node's error in our words. Of its own words, only the name of a parameter gets through. */
export function refusalOf({ errorCode, errorDescription }: Json): AppError {
  const words = typeof errorDescription === 'string' ? errorDescription.slice(0, 1000) : '';
  const known = BY_WORDS.find(([pattern]) => pattern.test(words));
  if (known) return new AppError(known[1], known[2]);
  const name = (Object.keys(ERROR_NUMBERS) as ErrorName[]).find((key) => ERROR_NUMBERS[key] === errorCode);
  if (!name) return new AppError('node-refused', nxtErrors.nodeRefused);
  const sentence = BY_NUMBER[name];
  if (sentence.endsWith('.')) return new AppError(name, sentence);
  const parameter = /^(?:Incorrect )?"([a-zA-Z]{1,30})"/.exec(words)?.[1];
  return new AppError(
    name,
    parameter ? nxtErrors.refusalWithParameter(sentence, parameter) : nxtErrors.refusalAlone(sentence),
  );
}
