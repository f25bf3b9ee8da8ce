import { AppError } from '../../../../shared/errors';
import { ERROR_NUMBERS, type ErrorName } from '../api/api-error';
import type { Json } from '../codec/fields';

const BY_NUMBER: Record<ErrorName, string> = {
  'unknown-request': 'The node does not know that call.',
  'missing-parameter': 'The node needs a parameter that was not given',
  'bad-parameter': 'The node did not accept the request',
  'not-found': 'The node knows no such account, transaction or block.',
  conflict: 'The node refused parameters that exclude each other.',
  'not-allowed': 'The node does not allow this computer to ask that.',
  'no-message': 'There is no message there that can be read.',
  'not-available': 'The node does not offer that.',
  'hash-mismatch': 'That content is not what the transaction holds.',
  'node-busy': 'The node could not answer just now.',
  'required-block-missing': 'The required block is not in the node’s chain.',
  'last-block-differs': 'The required block is not the node’s last one.',
  pruned: 'That content was pruned, and the node cannot get it back.',
  'call-disabled': 'The node has turned that call off.',
  'node-is-light': 'That node keeps no chain of its own. Choose a full node.',
};

/** Every refused transaction has the same number, so only the node's words tell the reasons apart. */
const BY_WORDS: [RegExp, code: string, message: string][] = [
  [
    /Insufficient balance|Not enough funds/,
    'insufficient-funds',
    'The account does not have enough for this and its fee.',
  ],
  [
    /does not exist yet/,
    'unfunded-account',
    'This account has never received anything, so it cannot pay the fee.',
  ],
  [/less than minimum fee/, 'fee-too-low', 'The node asks for a higher fee.'],
  [/signature verification failed/, 'bad-signature', 'The node does not accept the signature.'],
  [
    /Invalid transaction timestamp/,
    'bad-time',
    'The node finds it too old or too new. Check this computer’s clock.',
  ],
  [/not ready to accept/, 'node-behind', 'The node is still catching up with its network.'],
  [/ecBlockHeight/, 'other-chain', 'It was made for another chain than the node’s.'],
  [/pruned prematurely/, 'content-missing', 'The node was not given its message or file.'],
  [
    /Data already extended/,
    'already-extended',
    'This file is already kept as far ahead as the network allows.',
  ],
];

/** A node's error in our words. Of its own words, only the name of a parameter gets through. */
export function refusalOf({ errorCode, errorDescription }: Json): AppError {
  const words = typeof errorDescription === 'string' ? errorDescription.slice(0, 1000) : '';
  const known = BY_WORDS.find(([pattern]) => pattern.test(words));
  if (known) return new AppError(known[1], known[2]);
  const name = (Object.keys(ERROR_NUMBERS) as ErrorName[]).find((key) => ERROR_NUMBERS[key] === errorCode);
  if (!name)
    return new AppError('node-refused', 'The node refused, for a reason that Satchel does not know.');
  const sentence = BY_NUMBER[name];
  if (sentence.endsWith('.')) return new AppError(name, sentence);
  const parameter = /^(?:Incorrect )?"([a-zA-Z]{1,30})"/.exec(words)?.[1];
  return new AppError(name, parameter ? `${sentence} ("${parameter}").` : `${sentence}.`);
}
