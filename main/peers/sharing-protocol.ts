import type { Readable } from 'node:stream';
import type { ContentKind, DeviceKind, DeviceView, ProjectSummary } from '../../shared/contract/peers';
import type { NetworkInterface } from './interfaces';

export interface FoundDevice {
  /** Unique across protocols: another app's ids begin with its kind and a colon. */
  id: string;
  name: string;
  address: string;
  form: DeviceView['form'];
  takes: ContentKind[];
  /** The Satchel that it says it also is. It is hidden while that one is listed. */
  sameAs?: string;
}

/** A file or folder of an offer. */
export interface Entry {
  /** Relative, with `/` between its parts. */
  path: string;
  isFolder?: boolean;
  /** Null only where the protocol cannot tell beforehand. */
  size: number | null;
  /** Unix milliseconds. */
  modified?: number;
  /** Hex. Checked before the file gets its name. */
  sha256?: string;
  /** Opaque, and different whenever the content may be. */
  revision?: string;
}

export interface SourceEntry extends Entry {
  size: number;
  modified: number;
  /** Where it lies on this computer. */
  source: string;
}

export interface OfferedProject extends ProjectSummary {
  packageVersion: number;
}

/** A text has no entries; a project has one, its `.tstudio`. */
export type Content<Item extends Entry = Entry> = { entries: Item[] } & (
  { kind: 'files' } | { kind: 'text'; text: string } | { kind: 'project'; project: OfferedProject }
) & {
    /** Stamp receipts by entry path. Only our own protocol carries them. */
    stamps?: Record<string, string>;
  };

export interface Outgoing {
  /** The same in every attempt at one transfer. */
  id: string;
  deviceId: string;
  content: Content<SourceEntry>;
  pin?: string;
  /** The transfer resumes after an interruption, without the user having asked. */
  isAutomatic?: boolean;
  /** Aborted, with the reason, when this side stops. */
  signal: AbortSignal;
  /** The receiver agreed to these entries, and holds `bytesResumed` of them already. */
  accepted(indexes: number[], bytesResumed?: number): void;
  /** Bytes of the accepted entries that have gone so far, in all. */
  progress(bytes: number): void;
}

/** An accepted offer. It is done once every wanted entry is stored. */
export interface Download {
  /** Empty for a text, which is done already. */
  wanted: number[];
  /** Aborted, with the reason, when the transfer stops early for any cause. */
  signal: AbortSignal;
  /**
   * Counts, hashes and stores one entry under a safe name; in any order, several at once. It leaves `body`
   * open on failure. After `wrong-hash` or `wrong-length` nothing is kept and the entry may be stored again:
   * give up through the offer's signal. Any other failure stops the transfer. `size` is for an entry that
   * was offered without one.
   */
  store(index: number, body: Readable, size?: number): Promise<void>;
}

export interface IncomingOffer {
  deviceId: string;
  content: Content;
  /** Abort it with an `AppError` when the sender withdraws, cancels (`stop('cancelled-there')`) or fails. */
  signal: AbortSignal;
}

/** What a protocol is given. */
export interface ProtocolHost {
  name(): string;
  /** This Satchel's device id. */
  satchelId(): Promise<string>;
  /** The IPv4 interfaces in use, loopback included. */
  interfaces(): NetworkInterface[];
  /** False when the user named interfaces: listen on their addresses only. */
  usesAllInterfaces: boolean;
  /** Adds or updates a device. All of a protocol's devices are lost when it stops. */
  found(device: FoundDevice): void;
  lost(deviceId: string): void;
  isBlocked(deviceId: string): boolean;
  /**
   * Asks the user about an offer from a device that was found. Resolves with nothing when it is declined,
   * withdrawn or not answered in time. Rejects with `blocked`, `bad-offer` or `too-many-offers`.
   */
  offer(offer: IncomingOffer): Promise<Download | undefined>;
  /** Call when `enabled()` may have changed. Resolves once the protocol has started or stopped. */
  refresh(): Promise<void>;
}

/**
 * One way of reaching devices. Another app's protocol runs while it is enabled, the core has started and
 * visibility is "everyone", because its devices can never be verified.
 */
export interface SharingProtocol {
  kind: DeviceKind;
  enabled(): boolean;
  /** A rejection is shown to the user as a notice. */
  start(): Promise<void>;
  stop(): Promise<void>;
  /** The interfaces or this device's name changed while it runs. */
  reconfigure(): void | Promise<void>;
  /**
   * Resolves once the receiver has everything that it accepted. Rejects with an `AppError`; those made by
   * `stop()` set the transfer's state, and `pin-needed` or `pin-wrong` make Retry ask for a PIN.
   */
  send(outgoing: Outgoing): Promise<void>;
  /** Looks for a device at an address that the user gave; reports it as found and returns its id. */
  probe?(host: string, port: number | undefined): Promise<string | undefined>;
  /** Files are about to be sent or received. */
  warmUp?(): void;
}
