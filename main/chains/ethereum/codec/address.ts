import { getAddress, type Address } from 'viem';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';

/** Spaces, line ends and invisible marks come along when an address is copied from a chat or a document. */
export function parseAddress(text: string): Address {
  const bare = text.replace(/[\s\p{Cf}]/gu, '');
  if (!/^0x[0-9a-f]{40}$/i.test(bare)) throw new AppError('bad-address', msg('ethereum.error.notAnAddress'));
  const digits = bare.slice(2);
  const address = getAddress(`0x${digits.toLowerCase()}`);
  const hasChecksum = /[a-f]/.test(digits) && /[A-F]/.test(digits);
  if (hasChecksum && address.slice(2) !== digits)
    throw new AppError('bad-address', msg('ethereum.error.addressMistyped'));
  return address;
}
