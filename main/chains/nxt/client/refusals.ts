import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import { ERROR_NUMBERS, type ErrorName } from '../api/api-error';
import type { Json } from '../codec/fields';

const BY_NUMBER: Record<ErrorName, Text> = {
  'unknown-request': msg('nxt.refusal.unknownRequest'),
  'missing-parameter': msg('nxt.refusal.missingParameter'),
  'bad-parameter': msg('nxt.refusal.badParameter'),
  'not-found': msg('nxt.refusal.notFound'),
  conflict: msg('nxt.refusal.conflictingParameters'),
  'not-allowed': msg('nxt.refusal.notAllowed'),
  'no-message': msg('nxt.refusal.noMessage'),
  'not-available': msg('nxt.refusal.notAvailable'),
  'hash-mismatch': msg('nxt.refusal.hashMismatch'),
  'node-busy': msg('nxt.refusal.nodeBusy'),
  'required-block-missing': msg('nxt.refusal.requiredBlockMissing'),
  'last-block-differs': msg('nxt.refusal.lastBlockDiffers'),
  pruned: msg('nxt.refusal.pruned'),
  'call-disabled': msg('nxt.refusal.callDisabled'),
  'node-is-light': msg('nxt.refusal.nodeIsLight'),
};

/** Every refused transaction has the same number, so only the node's words tell the reasons apart. */
const BY_WORDS: [RegExp, code: string, reason: Text][] = [
  [/Insufficient balance|Not enough funds/, 'insufficient-funds', msg('nxt.refusal.insufficientFunds')],
  [/does not exist yet/, 'unfunded-account', msg('nxt.refusal.unfundedAccount')],
  [/less than minimum fee/, 'fee-too-low', msg('nxt.refusal.feeTooLow')],
  [/signature verification failed/, 'bad-signature', msg('nxt.refusal.badSignature')],
  [/Invalid transaction timestamp/, 'bad-time', msg('nxt.refusal.badTime')],
  [/not ready to accept/, 'node-behind', msg('nxt.refusal.nodeNotReady')],
  [/ecBlockHeight/, 'other-chain', msg('nxt.refusal.otherChain')],
  [/pruned prematurely/, 'content-missing', msg('nxt.refusal.contentMissing')],
  [/Data already extended/, 'already-extended', msg('nxt.error.alreadyExtended')],
];

/** A node's error in our words. Of its own words, only the name of a parameter gets through. */
export function refusalOf({ errorCode, errorDescription }: Json): AppError {
  const words = typeof errorDescription === 'string' ? errorDescription.slice(0, 1000) : '';
  const known = BY_WORDS.find(([pattern]) => pattern.test(words));
  if (known) return new AppError(known[1], known[2]);
  const name = (Object.keys(ERROR_NUMBERS) as ErrorName[]).find((key) => ERROR_NUMBERS[key] === errorCode);
  if (!name) return new AppError('node-refused', msg('nxt.refusal.unknownReason'));
  const parameter = /^(?:Incorrect )?"([a-zA-Z]{1,30})"/.exec(words)?.[1];
  if (parameter && name === 'missing-parameter')
    return new AppError(name, msg('nxt.refusal.missingParameterNamed', { parameter }));
  if (parameter && name === 'bad-parameter')
    return new AppError(name, msg('nxt.refusal.badParameterNamed', { parameter }));
  return new AppError(name, BY_NUMBER[name]);
}
