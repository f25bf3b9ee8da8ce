import type { z } from 'zod';
import type { DeviceView } from '../../shared/contract/peers';

export interface Comparison {
  deviceId: string;
  /** Six digits. Equal on both screens only if both saw the same two devices and the same bytes. */
  code: string;
  theirBytes: Uint8Array;
}

export interface ComparisonResponder {
  /** Our bytes for the code, at most 1024. Throw an `AppError` to refuse. */
  answer(deviceId: string, theirBytes: Uint8Array): Uint8Array | Promise<Uint8Array>;
  /** The other side kept its commitment: show the code. */
  show(comparison: Comparison): void;
}

/** The authenticated channel to other Satchels, for features that have messages of their own. */
export interface Channels {
  /**
   * Resolves with the reply's context, unparsed. Rejects with `device-away`, `connection-lost`, `no-answer`
   * (after 30 s), or `refused`, whose `cause` is the code that the other side's handler threw.
   * A frame holds at most 1 MiB of JSON.
   */
  request(deviceId: string, type: string, context: object): Promise<unknown>;
  /** What `handler` returns is the reply's context. Blocked devices never get this far. */
  handle<Schema extends z.ZodType>(
    type: string,
    schema: Schema,
    handler: (deviceId: string, context: z.output<Schema>) => object | void | Promise<object | void>,
  ): void;
  self(): Promise<{ id: string; name: string }>;
  isNear(deviceId: string): boolean;
  /** Names an ability in every `hello`. Call while the feature is being built. */
  announce(ability: string): void;
  /** The ids of the near devices that announced it. */
  nearWith(ability: string): string[];
  /** Called each time a channel to a device opens. */
  onReach(listener: (deviceId: string) => void): void;
  device(deviceId: string): DeviceView | undefined;
  /** Commit, then reveal. `purpose` names the other side's responder; `ourBytes` are at most 1024. */
  compareCode(deviceId: string, purpose: string, ourBytes: Uint8Array): Promise<Comparison>;
  onCompareCode(purpose: string, responder: ComparisonResponder): void;
  /** Call once the user has confirmed that a comparison's codes match. */
  markVerified(deviceId: string): void;
}
