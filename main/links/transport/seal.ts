import { randomUUID } from 'node:crypto';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { DAY, SECOND } from '../durations';
import type { Link } from '../link';
import type { PushText } from '../wire/envelope';
import type { Keyring } from '../wire/keyring';
import { isMoneyAnswer, isRequestType } from '../wire/message-kinds';
import type { LinkMessage, MessageType } from '../wire/messages';

const LIFETIME = 90 * DAY;

export interface SealOptions {
  /** A new one if absent. A reply repeats its request's. */
  identifier?: string;
  expiresAt?: number;
  push?: PushText;
}

export interface SealedEnvelope {
  type: MessageType;
  identifier: string;
  /** When this wallet stops trying to deliver it. */
  expiresAt: number;
  wire: Uint8Array;
}

export function sealFor(
  keyring: Keyring,
  link: Link,
  content: LinkMessage,
  { identifier = randomUUID(), expiresAt = Date.now() + LIFETIME, push }: SealOptions = {},
): SealedEnvelope {
  if (!link.peerKey) throw new AppError('not-linked', msg('links.error.invitationUnanswered'));
  const { type } = content;
  // The reader would hold an expiry against its own clock, and either clock may be years out.
  const isDated = link.satchel ? isRequestType(type) : !isMoneyAnswer(type);
  const expiration = new Date(Math.ceil(expiresAt / SECOND) * SECOND).toISOString().replace('.000', '');
  const header = { receiver: link.peerKey, service: link.service, identifier, push };
  const wire = keyring.seal(link.keyId, content, isDated ? { ...header, expiration } : header);
  return { type, identifier, expiresAt, wire };
}
