import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { ProjectView } from '../../../shared/contract/library';
import type { SendContent } from '../../../shared/contract/transfers';
import { AppError } from '../../../shared/errors';
import { sharingText } from '../../../shared/text/sharing';
import type { LibraryService } from '../../library/library';
import { safeFileName } from '../../support/file-names';
import type { Devices } from '../devices/devices';
import type { Protocols } from '../protocols';
import type { Content, OfferedProject, SourceEntry } from '../sharing-protocol';
import { describePart, summarise } from './entries';
import { newTransfer, type Transfer } from './history';
import { entryFor, scan } from './scan';
import { inSlices } from './slices';
import { stop } from './stops';
import type { Attempt, TransferList } from './transfer-list';

const PACKAGE_VERSION = 7;
const MAX_STAMPS = 64;

interface SendOptions {
  pin?: string;
  wasPulled?: boolean;
}

export interface Sender {
  /** Throws unless the device is near and takes such content. */
  check(deviceId: string, content: SendContent): void;
  send(deviceId: string, content: SendContent, options?: SendOptions): Transfer;
  /** Resolves once that attempt has ended. */
  retry(transfer: Transfer, options?: { pin?: string; isAutomatic?: boolean }): Promise<unknown>;
}

interface SenderParts {
  transfers: TransferList;
  devices: Devices;
  protocols: Pick<Protocols, 'running'>;
  library: Pick<LibraryService, 'describe' | 'exportProject' | 'receiptsOf'>;
}

export function asOffered({ id, name, languageName, progress }: ProjectView): OfferedProject {
  return { id, name, language: languageName, progress, packageVersion: PACKAGE_VERSION };
}

export function createSender({ transfers, devices, protocols, library }: SenderParts): Sender {
  async function prepareFiles(paths: string[], { signal, transfer }: Attempt): Promise<Content<SourceEntry>> {
    const { entries, leftOut } = await scan(paths, signal);
    transfer.leftOut = leftOut;
    const stamps: [string, string][] = [];
    for await (const slice of inSlices(entries, 250))
      for (const { path, source } of slice) {
        const receipts = library.receiptsOf(source);
        if (receipts) stamps.push([path, receipts]);
      }
    return { kind: 'files', entries, stamps: Object.fromEntries(stamps.slice(0, MAX_STAMPS)) };
  }

  async function prepareProject(id: string, { transfer }: Attempt): Promise<Content<SourceEntry>> {
    const described = library.describe(id);
    if (transfer.sending?.wasPulled && !described.shared) throw stop('not-offered');
    const scratch = transfers.files.scratchOf(transfer);
    const file = join(scratch, safeFileName(`${id}.tstudio`));
    // An interrupted transfer goes on with the archive that it began with.
    if (!existsSync(file)) {
      mkdirSync(scratch, { recursive: true });
      await library.exportProject(id, join(scratch, 'export'));
      renameSync(join(scratch, 'export'), file);
    }
    return {
      kind: 'project',
      project: asOffered(described),
      entries: [entryFor(file, basename(file), statSync(file))],
    };
  }

  async function prepare(request: SendContent, attempt: Attempt): Promise<Content<SourceEntry>> {
    if (request.kind === 'text') return { ...request, entries: [] };
    return request.kind === 'files'
      ? prepareFiles(request.paths, attempt)
      : prepareProject(request.projectId, attempt);
  }

  function check(deviceId: string, { kind }: SendContent): void {
    const device = devices.require(deviceId);
    if (device.blocked) throw stop('blocked');
    if (!device.near) throw stop('device-away');
    if (!device.takes.includes(kind))
      throw new AppError('cannot-take', sharingText.errors.cannotTake(device.name));
  }

  const retry: Sender['retry'] = (given, { pin, isAutomatic = false } = {}) => {
    const { id, deviceId, sending } = given;
    if (!sending || transfers.isLive(id)) throw new AppError('cannot-retry', sharingText.errors.cannotRetry);
    check(deviceId, sending.content);
    devices.remember(deviceId);
    return transfers.attempt(given, async (attempt) => {
      const { transfer, signal } = attempt;
      const content = await prepare(sending.content, attempt);
      const summary = await summarise(content);
      const sourceChanged =
        transfer.accepted && content.kind === 'files' && transfer.digest !== summary.digest;
      attempt.update({ ...summary, sourceChanged, state: 'waiting' });
      const protocol = protocols.running(devices.require(deviceId).kind);
      if (!protocol) throw stop('device-away');
      signal.throwIfAborted();
      let bytesHeld = 0;
      await protocol.send({
        ...{ id, deviceId, content, pin, signal, isAutomatic },
        accepted(indexes, bytesResumed = 0) {
          const taken = describePart(content, indexes);
          bytesHeld = bytesResumed;
          attempt.update({
            ...taken,
            bytesResumed,
            bytesDone: bytesResumed,
            accepted: true,
            state: 'active',
          });
        },
        progress: (bytes) => attempt.progress(Math.max(bytes, bytesHeld)),
      });
    });
  };

  function send(
    deviceId: string,
    content: SendContent,
    { pin, wasPulled = false }: SendOptions = {},
  ): Transfer {
    const key = createHash('sha256')
      .update(JSON.stringify([deviceId, content]))
      .digest('hex');
    const earlier = transfers.history.unfinishedSend(key);
    if (earlier && transfers.isLive(earlier.id)) return transfers.require(earlier.id);
    const { name: deviceName, kind } = devices.require(deviceId);
    const [path = null] = content.kind === 'files' ? content.paths : [];
    const title =
      content.kind === 'project' ? library.describe(content.projectId).name : basename(path ?? '');
    const transfer: Transfer = {
      ...(earlier ??
        newTransfer({
          id: randomUUID(),
          direction: 'out',
          deviceId,
          deviceName,
          kind: content.kind,
          title,
          path,
          resumable: kind === 'satchel',
        })),
      startedAt: Date.now(),
      sending: { content, key, wasPulled },
    };
    void retry(transfer, { pin });
    return transfers.find(transfer.id) ?? transfer;
  }

  return { check, send, retry };
}
