import { createHash, randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import type { SendContent } from '../../../../shared/contract/transfers';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Devices } from '../../devices/devices';
import type { Protocols } from '../../protocols';
import { summarise, summariseEntries } from '../entries';
import { stop } from '../stops';
import type { Attempt, TransferList } from '../transfer-list';
import { newTransfer, type StopReason, type TransferRecord, type UnfinishedSend } from '../transfer-record';
import { prepare, type SendingLibrary } from './prepare';

interface Trigger {
  /** Who wants this attempt. Only the user may offer what differs from the last offer. */
  by: 'user' | 'receiver' | 'resumption';
  pin?: string;
}

export interface Sender {
  /** Throws unless the device is near and takes such content. */
  check(deviceId: string, content: SendContent): void;
  send(deviceId: string, content: SendContent, trigger: Trigger): TransferRecord;
  /** Resolves once that attempt has ended, with the reason if it stopped. */
  retry(transfer: UnfinishedSend, trigger: Trigger): Promise<StopReason | undefined>;
}

interface Uses {
  transfers: TransferList;
  devices: Pick<Devices, 'require' | 'remember'>;
  protocols: Pick<Protocols, 'running'>;
  library: SendingLibrary;
}

export function createSender({ transfers, devices, protocols, library }: Uses): Sender {
  const triggers = new Map<string, Trigger>();

  function check(deviceId: string, { kind }: SendContent): void {
    const device = devices.require(deviceId);
    if (device.blocked) throw stop('blocked');
    if (!device.near) throw stop('device-away');
    if (!device.takes.includes(kind))
      throw new AppError('cannot-take', msg('sharing.error.cannotTake', { deviceName: device.name }));
  }

  async function offer(attempt: Attempt<UnfinishedSend>, trigger: Trigger): Promise<void> {
    const { transfer, signal } = attempt;
    const { id, deviceId, sending } = transfer;
    if (sending.content.kind !== 'text') protocols.running(devices.require(deviceId).kind)?.warmUp?.();
    const { content, leftOut } = await prepare(sending.content, {
      library,
      signal,
      scratch: transfers.files.scratchOf(transfer),
    });
    const summary = await summarise(content);
    const hasChanged = transfer.digest !== '' && transfer.digest !== summary.digest;
    const isShared = content.kind === 'project' && library.describe(content.project.id).shared;
    if (sending.wasPulled && trigger.by !== 'user' && !isShared) throw stop('not-offered');
    if (hasChanged && trigger.by !== 'user' && !isShared) throw stop('source-changed');
    const protocol = protocols.running(devices.require(deviceId).kind);
    if (!protocol) throw stop('device-away');
    signal.throwIfAborted();

    attempt.moveTo('waiting', { ...summary, leftOut, sourceChanged: hasChanged && transfer.accepted });
    let bytesHeld = 0;
    await protocol.send({
      id,
      deviceId,
      content,
      signal,
      pin: trigger.pin,
      isAutomatic: trigger.by === 'resumption',
      accepted(indexes, bytesResumed = 0) {
        bytesHeld = bytesResumed;
        const taken = summariseEntries(content, indexes);
        attempt.moveTo('active', { ...taken, bytesResumed, bytesDone: bytesResumed, accepted: true });
      },
      progress: (bytes) => attempt.progress(Math.max(bytes, bytesHeld)),
    });
  }

  function retry(transfer: UnfinishedSend, trigger: Trigger): Promise<StopReason | undefined> {
    const { id, deviceId, sending } = transfer;
    if (transfers.isLive(id)) throw new AppError('cannot-retry', msg('sharing.error.cannotRetry'));
    check(deviceId, sending.content);
    if (trigger.by === 'user') devices.remember(deviceId);
    triggers.set(id, trigger);
    return transfers
      .attempt(transfer, (attempt) => offer(attempt, trigger))
      .finally(() => triggers.get(id) === trigger && triggers.delete(id));
  }

  function begin(deviceId: string, sending: UnfinishedSend['sending']): UnfinishedSend {
    const { content } = sending;
    const { name: deviceName, kind } = devices.require(deviceId);
    const [path = null] = content.kind === 'files' ? content.paths : [];
    const title =
      content.kind === 'project' ? library.describe(content.projectId).name : basename(path ?? '');
    const resumable = kind === 'satchel';
    const details = { id: randomUUID(), deviceId, deviceName, kind: content.kind, title, path, resumable };
    return { ...newTransfer(details), direction: 'out', sending };
  }

  function send(deviceId: string, content: SendContent, trigger: Trigger): TransferRecord {
    const key = createHash('sha256')
      .update(JSON.stringify([deviceId, content]))
      .digest('hex');
    const earlier = transfers.store.unfinishedSend(key);
    if (earlier && transfers.isLive(earlier.id)) {
      // A command that is run again finds that its transfer has just begun to go on by itself.
      if (trigger.by === 'user') Object.assign(triggers.get(earlier.id) ?? {}, trigger);
      return transfers.require(earlier.id);
    }
    const sending = { content, key, wasPulled: trigger.by === 'receiver' };
    const transfer = earlier ? { ...earlier, startedAt: Date.now(), sending } : begin(deviceId, sending);
    void retry(transfer, { ...trigger });
    return transfers.find(transfer.id) ?? transfer;
  }

  return { check, send, retry };
}
