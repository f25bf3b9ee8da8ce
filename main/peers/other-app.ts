import type { OtherAppStatusData } from '../../shared/contract/other-apps';
import type { DeviceKind } from '../../shared/contract/peers';
import { toFailure } from '../../shared/errors';
import type { Text } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Peers } from './feature';
import type { ProtocolHost, SharingProtocol } from './sharing-protocol';
import { stop } from './transfers/stops';

/** Another app's protocol, while it runs. */
export interface RunningService extends Pick<SharingProtocol, 'send' | 'probe' | 'reconfigure'> {
  /** What keeps it from working fully. */
  problem: Text | null;
  stop(): void | Promise<void>;
}

interface OtherAppOptions {
  kind: Exclude<DeviceKind, 'satchel'>;
  isSwitchedOn: () => boolean;
  start: (host: ProtocolHost) => Promise<RunningService>;
  onChange: () => void;
}

interface OtherApp {
  status(): OtherAppStatusData;
  /** Starts or stops it, after its switch changed. */
  refresh(): Promise<void>;
  /** Stops it and starts it again, for a setting that it reads only as it starts. */
  restart(): Promise<void>;
}

export function listeningAddresses(host: ProtocolHost): string[] {
  return host.usesAllInterfaces ? ['0.0.0.0'] : host.interfaces().map(({ address }) => address);
}

/** Puts another app's protocol behind its switch. Nothing of it is loaded until that is on. */
export function addOtherApp(
  context: Pick<Context, 'protocols'>,
  peers: Pick<Peers, 'addProtocol'>,
  { kind, isSwitchedOn, start, onChange }: OtherAppOptions,
): OtherApp {
  const forced = context.protocols.includes(kind);
  const isEnabled = (): boolean => forced || isSwitchedOn();
  let service: RunningService | undefined;
  let failure: Text | null = null;
  let restarting = false;

  const host: ProtocolHost = peers.addProtocol({
    kind,
    enabled: () => isEnabled() && !restarting,
    async start() {
      try {
        service = await start(host);
        failure = null;
      } catch (error) {
        failure = toFailure(error).reason;
        throw error;
      } finally {
        onChange();
      }
    },
    async stop() {
      const stopping = service;
      service = undefined;
      await stopping?.stop();
      onChange();
    },
    reconfigure: () => service?.reconfigure(),
    send: (outgoing) => service?.send(outgoing) ?? Promise.reject(stop('device-away')),
    probe: async (address, port) => service?.probe?.(address, port),
  });

  async function refresh(): Promise<void> {
    await host.refresh();
    onChange();
  }

  return {
    refresh,
    async restart() {
      restarting = true;
      await host.refresh().finally(() => (restarting = false));
      await refresh();
    },
    status: () => ({
      enabled: isEnabled(),
      forced,
      running: service !== undefined,
      problem: isEnabled() ? (service?.problem ?? failure) : null,
    }),
  };
}
