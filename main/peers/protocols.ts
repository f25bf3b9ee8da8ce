import type { DeviceKind } from '../../shared/contract/peers';
import { toFailure } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Devices } from './devices/devices';
import { listInterfaces, type NetworkInterface } from './interfaces';
import type { SharingSettings } from './settings';
import type { SharingProtocol } from './sharing-protocol';

/** No system tells Node of a new address, so the interfaces are polled. */
const WATCH_MS = 2000;
const SLEEP_MS = 60_000;

/** Starts and stops the sharing protocols as their switches, the visibility and the network change. */
export interface Protocols {
  add(protocol: SharingProtocol): void;
  running(kind: DeviceKind): SharingProtocol | undefined;
  allRunning(): SharingProtocol[];
  interfaces(): NetworkInterface[];
  refresh(): Promise<void>;
  reconfigure(): Promise<void>;
  start(): Promise<void>;
  close(): Promise<void>;
}

export function createProtocols(
  context: Pick<Context, 'alerts' | 'events' | 'log' | 'scheduler' | 'interfaces' | 'port'>,
  settings: Pick<SharingSettings, 'visibility'>,
  devices: Pick<Devices, 'loseAll'>,
): Protocols {
  const { alerts, events, log, scheduler } = context;
  const added: SharingProtocol[] = [];
  const running = new Map<DeviceKind, SharingProtocol>();
  let interfaces: NetworkInterface[] = [];
  let checkedAt = Infinity;
  let isStarted = false;
  let latest: Promise<unknown> = Promise.resolve();

  function inTurn(work: () => Promise<void>): Promise<void> {
    const result = latest.then(work).finally(() => events.emit('peers.changed'));
    latest = result.catch(() => undefined);
    return result;
  }

  function shouldRun(protocol: SharingProtocol): boolean {
    const visibility = settings.visibility();
    const isAllowed = visibility === 'everyone' || (visibility === 'verified' && protocol.kind === 'satchel');
    return isStarted && isAllowed && protocol.enabled();
  }

  async function halt(protocol: SharingProtocol): Promise<void> {
    running.delete(protocol.kind);
    await protocol.stop();
    devices.loseAll(protocol.kind);
  }

  async function launch(protocol: SharingProtocol): Promise<void> {
    running.set(protocol.kind, protocol);
    try {
      await protocol.start();
    } catch (error) {
      await halt(protocol);
      // Whoever asked for one port exactly is better served by a failure than by a notice.
      if (protocol.kind === 'satchel' && context.port) throw error;
      log.warn(`The ${protocol.kind} protocol did not start`, error);
      alerts.notice(msg('sharing.protocolFailed'), toFailure(error).reason);
    }
  }

  const refresh = (): Promise<void> =>
    inTurn(async () => {
      for (const protocol of added) {
        if (shouldRun(protocol) === running.has(protocol.kind)) continue;
        await (running.has(protocol.kind) ? halt(protocol) : launch(protocol));
      }
    });

  const reconfigure = (): Promise<void> =>
    inTurn(async () => {
      for (const protocol of running.values()) {
        try {
          await protocol.reconfigure();
        } catch (error) {
          log.warn(`The ${protocol.kind} protocol could not follow a change of network`, error);
        }
      }
    });

  function checkInterfaces(): void {
    try {
      // After sleep, sockets may be deaf though the address is the same: so all are dropped until the next check.
      const hasSlept = Date.now() - checkedAt > SLEEP_MS;
      checkedAt = Date.now();
      const now = listInterfaces(context.interfaces).filter(({ isLoopback }) => isLoopback || !hasSlept);
      if (JSON.stringify(now) === JSON.stringify(interfaces)) return;
      interfaces = now;
      void reconfigure();
    } catch (error) {
      log.warn('The network interfaces could not be listed', error);
    }
  }

  const watch = scheduler.add('Watching the network interfaces', () => {
    checkInterfaces();
    return WATCH_MS;
  });

  return {
    add: (protocol) => added.push(protocol),
    running: (kind) => running.get(kind),
    allRunning: () => [...running.values()],
    interfaces: () => interfaces,
    refresh,
    reconfigure,
    start() {
      isStarted = true;
      checkInterfaces();
      // Not a failure: a cable or a Wi-Fi may come up later.
      for (const name of new Set(context.interfaces))
        if (!interfaces.some((link) => link.name === name))
          alerts.notice(msg('sharing.noInterface.title'), msg('sharing.noInterface.detail', { name }));
      watch.wake(WATCH_MS);
      return refresh();
    },
    close() {
      isStarted = false;
      return refresh();
    },
  };
}
