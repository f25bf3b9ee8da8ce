import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { checkEnvelope, decryptEnvelope, readEnvelope } from './envelope';
import { isPrivateKey, publicKeyOf } from './keys';
import type { LinkMessage } from './messages';

function readHex(text: string): Uint8Array | undefined {
  const digits = text.trim().replace(/^0x/i, '');
  return digits.length % 2 === 0 && /^[0-9a-f]+$/i.test(digits) ? Buffer.from(digits, 'hex') : undefined;
}

/** Opens an envelope outside any link. With no record to consult, it cannot tell a replay. */
export function openOne(given: { envelope: string; privateKey: string; sender?: string }): LinkMessage {
  const wire = readHex(given.envelope);
  if (!wire) throw new AppError('malformed-envelope', msg('links.error.envelopeNotHex'));
  const privateKey = readHex(given.privateKey);
  if (!privateKey || !isPrivateKey(privateKey))
    throw new AppError('bad-key', msg('links.error.badPrivateKey'));
  const envelope = readEnvelope(wire);
  if (envelope.receiver !== publicKeyOf(privateKey))
    throw new AppError('wrong-receiver', msg('links.error.otherRecipient'));
  if (given.sender !== undefined && envelope.sender !== given.sender.toLowerCase())
    throw new AppError('unknown-sender', msg('links.error.otherSender'));
  checkEnvelope(envelope, Date.now());
  return decryptEnvelope(envelope, privateKey);
}
