import type { Handlers } from '../../../shared/contract/define';
import type { peersCalls } from '../../../shared/contract/peers';
import { AppError, errorCode } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Protocols } from '../protocols';
import type { SatchelProtocol } from '../satchel/protocol';
import type { SharingSettings } from '../settings';
import { fullPath } from '../transfers/handlers';
import { stop } from '../transfers/stops';
import type { TransferList } from '../transfers/transfer-list';
import { parseAddress } from './address';
import type { Devices } from './devices';
import { cleanLabel, tagOf } from './names';
import type { Verifier } from './verification';

interface Uses {
  devices: Devices;
  settings: SharingSettings;
  protocols: Protocols;
  satchel: SatchelProtocol;
  transfers: TransferList;
  verifier: Verifier;
}

export function createDeviceHandlers({
  devices,
  settings,
  protocols,
  satchel,
  transfers,
  verifier,
}: Uses): Handlers<typeof peersCalls> {
  async function findAt(host: string, port: number | undefined): Promise<string> {
    let failure: unknown;
    for (const protocol of protocols.allRunning()) {
      try {
        const deviceId = await protocol.probe?.(host, port);
        if (deviceId) return deviceId;
      } catch (error) {
        // A Satchel that answered and said no is not asked again through another protocol.
        if (protocol === satchel && errorCode(error) !== 'unreachable') throw error;
        failure ??= error;
      }
    }
    throw failure instanceof Error ? failure : new AppError('sharing-off', msg('sharing.error.hidden'));
  }

  return {
    'peers.list': () => devices.list(),
    'peers.self': async () => ({
      name: settings.name(),
      visibility: settings.visibility(),
      folder: settings.folder(),
      tag: tagOf(await satchel.ownId()),
      port: satchel.network()?.port ?? null,
    }),
    async 'peers.configure'({ name, visibility, folder }) {
      settings.update({
        ...(name && { name: cleanLabel(name) }),
        ...(visibility && { visibility }),
        ...(folder && { folder: fullPath(folder) }),
      });
      await protocols.refresh();
      await protocols.reconfigure();
    },
    async 'peers.add'({ address, keep }) {
      const { host, port } = parseAddress(address);
      const deviceId = await findAt(host, port);
      // Without a port, it is the one that the device gave.
      if (keep) devices.remember(deviceId, { added: true, host, ...(port && { port }) });
      return devices.require(deviceId);
    },
    async 'peers.update'({ deviceId, name, autoAccept, blocked }) {
      if (autoAccept && !devices.require(deviceId).verified)
        throw new AppError('unverified', msg('sharing.error.unverified'));
      devices.remember(deviceId, {
        ...(name !== undefined && { alias: (name && cleanLabel(name)) || null }),
        ...(autoAccept !== undefined && { autoAccept }),
        ...(blocked !== undefined && { blocked }),
        ...(blocked && { autoAccept: false }),
      });
      if (blocked === undefined) return;
      const unfinished = blocked ? [...transfers.live(), ...transfers.store.interruptedWith(deviceId)] : [];
      for (const transfer of unfinished)
        if (transfer.deviceId === deviceId) transfers.stop(transfer.id, stop('blocked'));
      await protocols.reconfigure();
    },
    async 'peers.forget'({ deviceId }) {
      devices.forget(deviceId);
      await protocols.reconfigure();
    },
    'peers.diagnose': () =>
      satchel.network()?.diagnose() ?? { port: null, downloadPorts: null, interfaces: [], heard: [] },
    'peers.verify': ({ deviceId }) => verifier.begin(deviceId),
    'peers.verification': ({ deviceId }) => verifier.view(deviceId),
    'peers.answerVerification': ({ deviceId, ...answer }) => verifier.answer(deviceId, answer),
    'peers.shared': ({ deviceId, preferredLanguages }) =>
      satchel.sharedProjects.list(deviceId, preferredLanguages),
  };
}
