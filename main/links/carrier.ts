import type { Text } from '../../shared/messages/message';

/**
 * A way for envelopes to reach a linked wallet that is not nearby. It serves a link only once both
 * sides have turned it on for that link, at which point they have told each other their addresses.
 */
export interface EnvelopeCarrier {
  /** Travels in link messages, so it never changes. */
  id: string;
  /** Names the server on the way. The window always shows it after "through". */
  label: Text;
  /** Where others reach this wallet, in at most 512 characters. Nothing while the carrier is turned off. */
  ownAddress(): string | undefined | Promise<string | undefined>;
  /** Resolves once a server has stored the envelope for that address. A failure is retried later. */
  send(address: string, envelope: Uint8Array): Promise<void>;
}

/** A carrier that one side agrees to, and its address there. */
export interface Route {
  carrier: string;
  address: string;
}

export interface CarrierPort {
  /**
   * Takes bytes from any sender: the envelope proves itself, and one that came twice counts once.
   * Resolves once it is stored or refused for good. If it rejects, keep it and hand it in again later.
   * `ageMs` is how long it lay with the server, if that is known.
   */
  receive(envelope: Uint8Array, ageMs?: number): Promise<void>;
  /** The carrier connected, was turned on or off, or has a new address. */
  changed(): void;
}
