import type { KeyObject } from 'node:crypto';
import type { Socket } from 'node:net';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { createRateLimit } from '../../support/rate-limit';
import { decodePublicKey, decryptLine, encodePublicKey, encryptLine, type Padding } from './line-cipher';
import {
  decodeIdentity,
  decodeKeyLine,
  decodeMessage,
  encodeIdentity,
  encodeKeyLine,
  encodeMessage,
  type Identity,
  type Message,
  type OutgoingMessage,
} from './messages';
import { createLineSplitter } from './split-lines';

const HANDSHAKE_MS = 10_000;
/** A phone introduces itself unasked, which shows its padding. Two Satchels would wait for each other. */
const INTRODUCTION_WAIT_MS = 500;
/** The protocol has no keep-alive, so a phone that walks away is noticed only by TCP's. */
const KEEP_ALIVE_MS = 5000;
/** Each line costs an RSA operation. */
const LINE_RATE = { count: 60, perMs: 10_000 };

/** The side that has the project is the server. */
type Role = 'server' | 'client';

export interface Connection {
  identity: Identity;
  address: string;
  localAddress: string;
  closed: AbortSignal;
  send(message: OutgoingMessage): void;
}

export interface Handshake {
  role: Role;
  keys: { publicKey: KeyObject; privateKey: KeyObject };
  identity: Identity;
  /** Called once the other side has said who it is. Returns what takes its messages. */
  onReady: (connection: Connection) => (message: Message) => void;
  onFault: (error: unknown) => void;
}

/** Speaks the control protocol on a socket until it closes. */
export function runControlProtocol(
  socket: Socket,
  { role, keys, identity, onReady, onFault }: Handshake,
): void {
  const split = createLineSplitter();
  const rate = createRateLimit(LINE_RATE);
  const closing = new AbortController();
  const deadline = setTimeout(() => socket.destroy(), HANDSHAKE_MS);
  let introduction: NodeJS.Timeout | undefined;
  let introduced = false;
  let theirKey: KeyObject | undefined;
  let padding: Padding = 'none';
  let onMessage: ((message: Message) => void) | undefined;

  const sendKey = (): void => void socket.write(`${encodeKeyLine(encodePublicKey(keys.publicKey))}\n`);

  function sendEncrypted(plaintext: string): void {
    if (theirKey) socket.write(`${encryptLine(plaintext, theirKey, padding)}\n`);
  }

  function introduce(): void {
    if (!introduced) sendEncrypted(encodeIdentity(identity));
    introduced = true;
  }

  function takeKey(line: string): void {
    theirKey = decodePublicKey(decodeKeyLine(line) ?? '');
    if (!theirKey) throw new AppError('bad-message', msg('otherApps.tstudio.error.badKey'));
    if (role === 'client') sendKey();
    introduction = setTimeout(introduce, INTRODUCTION_WAIT_MS);
  }

  function takeIdentity(plaintext: string): void {
    const theirs = decodeIdentity(plaintext);
    if (!theirs) throw new AppError('bad-message', msg('otherApps.tstudio.error.noIntroduction'));
    introduce();
    clearTimeout(deadline);
    onMessage = onReady({
      identity: theirs,
      address: socket.remoteAddress ?? '',
      localAddress: socket.localAddress ?? '',
      closed: closing.signal,
      send: (message) => sendEncrypted(encodeMessage(message)),
    });
  }

  function takeLine(line: string): void {
    if (!rate.take()) throw new AppError('bad-message', msg('otherApps.tstudio.error.tooManyMessages'));
    if (!theirKey) return takeKey(line);
    // As on a phone, a line that makes no sense is dropped and the connection lives on.
    const opened = decryptLine(line, keys.privateKey);
    if (!opened) return;
    if (!onMessage) {
      padding = opened.padding;
      return takeIdentity(opened.plaintext);
    }
    const message = decodeMessage(opened.plaintext);
    if (message) onMessage(message);
  }

  socket.setKeepAlive(true, KEEP_ALIVE_MS).setNoDelay();
  socket.on('data', (chunk: Buffer) => {
    try {
      for (const line of split(chunk)) takeLine(line);
    } catch (error) {
      onFault(error);
      socket.destroy();
    }
  });
  socket.on('error', () => undefined);
  socket.once('close', () => {
    clearTimeout(deadline);
    clearTimeout(introduction);
    closing.abort();
  });
  if (role === 'server') sendKey();
}
