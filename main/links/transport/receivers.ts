import type { Link } from '../link';
import type { Envelope } from '../wire/envelope';
import type { Keyring } from '../wire/keyring';
import type { Body, MessageType } from '../wire/messages';

/** A message that has passed every check. After a crash it may be handed over a second time. */
export interface ReceivedMessage<Type extends MessageType> {
  link: Link;
  envelope: Envelope;
  message: Body<Type>;
  /** The device that handed it in, if it came from nearby. */
  deviceId?: string;
  wire: Uint8Array;
  /** When this wallet, or a server on the way, took it. It may have been opened much later. */
  receivedAt: number;
  /** For a request: what the other wallet has said of it since, unparsed. */
  report: unknown;
  /** The envelope lay unopened in a backup. */
  restored: boolean;
  keyring: Keyring;
}

export type Receivers<Types extends MessageType> = {
  [Type in Types]: (received: ReceivedMessage<Type>) => void | Promise<void>;
};
