import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import { ERROR_NUMBERS, type ErrorName } from '../api/api-error';
import type { Json } from '../codec/fields';

const BY_NUMBER: Record<ErrorName, string> = {
  'unknown-request': t('nxt.error.unknownRequest'),
  'missing-parameter': t('nxt.error.missingParameter'),
  'bad-parameter': t('nxt.error.badParameter'),
  'not-found': t('nxt.error.notFound'),
  conflict: t('nxt.error.conflictingParameters'),
  'not-allowed': t('nxt.error.notAllowed'),
  'no-message': t('nxt.error.noMessage'),
  'not-available': t('nxt.error.notAvailable'),
  'hash-mismatch': t('nxt.error.hashMismatch'),
  'node-busy': t('nxt.error.nodeBusy'),
  'required-block-missing': t('nxt.error.requiredBlockMissing'),
  'last-block-differs': t('nxt.error.lastBlockDiffers'),
  pruned: t('nxt.error.pruned'),
  'call-disabled': t('nxt.error.callDisabled'),
  'node-is-light': t('nxt.error.nodeIsLight'),
};

/** Every refused transaction has the same number, so only the node's words tell the reasons apart. */
const BY_WORDS: [RegExp, code: string, message: string][] = [
  [/Insufficient balance|Not enough funds/, 'insufficient-funds', t('nxt.error.insufficientFunds')],
  [/does not exist yet/, 'unfunded-account', t('nxt.error.unfundedAccount')],
  [/less than minimum fee/, 'fee-too-low', t('nxt.error.feeTooLow')],
  [/signature verification failed/, 'bad-signature', t('nxt.error.badSignature')],
  [/Invalid transaction timestamp/, 'bad-time', t('nxt.error.badTime')],
  [/not ready to accept/, 'node-behind', t('nxt.error.nodeNotReady')],
  [/ecBlockHeight/, 'other-chain', t('nxt.error.otherChain')],
  [/pruned prematurely/, 'content-missing', t('nxt.error.contentMissing')],
  [/Data already extended/, 'already-extended', t('nxt.error.alreadyExtended')],
];

/** A node's error in our words. Of its own words, only the name of a parameter gets through. */
export function refusalOf({ errorCode, errorDescription }: Json): AppError {
  const words = typeof errorDescription === 'string' ? errorDescription.slice(0, 1000) : '';
  const known = BY_WORDS.find(([pattern]) => pattern.test(words));
  if (known) return new AppError(known[1], known[2]);
  const name = (Object.keys(ERROR_NUMBERS) as ErrorName[]).find((key) => ERROR_NUMBERS[key] === errorCode);
  if (!name) return new AppError('node-refused', msg('nxt.error.nodeRefused'));
  const sentence = BY_NUMBER[name];
  if (sentence.endsWith('.')) return new AppError(name, sentence);
  const parameter = /^(?:Incorrect )?"([a-zA-Z]{1,30})"/.exec(words)?.[1];
  return new AppError(
    name,
    parameter
      ? msg('nxt.error.refusalWithParameter', { refusal: sentence, parameter })
      : msg('nxt.error.refusalAlone', { refusal: sentence }),
  );
}
