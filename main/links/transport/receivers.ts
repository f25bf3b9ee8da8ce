import type { Context } from '../../context';
import type { Inbox } from '../../inbox/feature';
import type { Ledgers } from '../../ledgers/feature';
import type { PaymentPath } from '../../payments/payments';
import type { Peers } from '../../peers/feature';
import type { Vault } from '../../vault/vault';
import type { Chores } from '../chores';
import type { Link, LinkStore } from '../link-store';
import type { Envelope } from '../wire/envelope';
import type { Keyring } from '../wire/keyring';
import type { Body, MessageType } from '../wire/messages';

export interface LinksUses {
  vault: Vault;
  ledgers: Pick<Ledgers, 'view' | 'list'>;
  payments: PaymentPath;
  inbox: Pick<Inbox, 'addSource'>;
  peers: Pick<Peers, 'channels'>;
}

/** What every part of the links is built with. */
export interface Parts extends Context, LinksUses {
  links: LinkStore;
  chores: Chores;
  loadKeyring: () => Promise<Keyring>;
}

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
  /** It lay unopened in a backup. */
  restored: boolean;
  keyring: Keyring;
}

export type Receivers<Types extends MessageType> = {
  [Type in Types]: (arrival: ReceivedMessage<Type>) => void | Promise<void>;
};
