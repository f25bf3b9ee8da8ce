import { isAbsolute, resolve } from 'node:path';
import type { Handlers } from '../../../shared/contract/define';
import type { transfersCalls } from '../../../shared/contract/transfers';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Resumption } from '../satchel/offers/resumption';
import type { SharedProjects } from '../satchel/offers/shared-projects';
import type { SharingSettings } from '../settings';
import type { SharingProtocol } from '../sharing-protocol';
import { chosenIndexes, itemsIn, totalsOf } from './entries';
import type { Consent } from './incoming/consent';
import { missingBytes } from './incoming/destination';
import type { Sender } from './outgoing/sender';
import { stop } from './stops';
import type { TransferList } from './transfer-list';

interface Uses {
  transfers: TransferList;
  sender: Sender;
  consent: Consent;
  settings: SharingSettings;
  resumption: Resumption;
  sharedProjects: SharedProjects;
  satchel: Pick<SharingProtocol, 'warmUp'>;
}

/** The core's working folder means nothing to whoever calls it. */
export function fullPath(path: string): string {
  if (!isAbsolute(path)) throw new AppError('bad-input', msg('sharing.error.notAbsolute', { path }));
  return resolve(path);
}

export function createTransferHandlers({
  transfers,
  sender,
  consent,
  settings,
  resumption,
  sharedProjects,
  satchel,
}: Uses): Handlers<typeof transfersCalls> {
  const plan: Handlers<typeof transfersCalls>['transfers.plan'] = async ({
    id,
    into: chosen,
    ...selection
  }) => {
    const entries = consent.entriesOf(id);
    const transfer = transfers.require(id);
    const wanted = await chosenIndexes(entries, selection);
    const { files, bytes } = totalsOf(entries, wanted);
    const usual = transfer.kind === 'project' ? transfers.files.scratchOf(transfer) : settings.folder();
    const into = chosen ? fullPath(chosen) : usual;
    return {
      entries: wanted.length,
      files,
      bytes: bytes ?? 0,
      into,
      missingBytes: missingBytes(into, bytes ?? 0),
    };
  };

  function cancel(id: string): void {
    const transfer = transfers.require(id);
    if (transfer.state === 'interrupted') resumption.tellCancelled(transfer);
    transfers.stop(id, stop('cancelled'));
  }

  return {
    'transfers.list': ({ limit, deviceId }) => transfers.list(limit, deviceId),
    'transfers.get': ({ id }) => transfers.view(transfers.require(id)),
    'transfers.activity'() {
      const active = transfers.live().filter(({ state }) => state === 'active');
      const total = active.reduce((sum, { bytes }) => sum + (bytes ?? 0), 0);
      const done = active.reduce((sum, { bytesDone }) => sum + bytesDone, 0);
      return { active: active.length, fraction: total > 0 ? Math.min(done / total, 1) : null };
    },
    'transfers.send'({ deviceIds, content: given, pin }) {
      const content = given.kind === 'files' ? { ...given, paths: given.paths.map(fullPath) } : given;
      for (const deviceId of deviceIds) sender.check(deviceId, content);
      return [...new Set(deviceIds)].map((deviceId) =>
        transfers.view(sender.send(deviceId, content, { by: 'user', pin })),
      );
    },
    'transfers.pull': ({ deviceId, projectId }) => sharedProjects.pull(deviceId, projectId),
    async 'transfers.browse'({ id, folder, limit }) {
      const items = await itemsIn(consent.entriesOf(id), folder);
      const foldersFirst = [
        ...items.filter((item) => item.isFolder),
        ...items.filter((item) => !item.isFolder),
      ];
      return { items: foldersFirst.slice(0, limit), total: items.length };
    },
    'transfers.plan': plan,
    async 'transfers.accept'(input) {
      const { kind } = transfers.require(input.id);
      const { entries, into } = await plan(input);
      if (entries === 0 && kind !== 'text')
        throw new AppError('nothing-chosen', msg('sharing.error.nothingChosen'));
      consent.answer(input.id, {
        skip: input.skip,
        keep: input.keep,
        into: kind === 'files' || input.into ? into : null,
      });
    },
    async 'transfers.decline'({ id }) {
      const { missingBytes: missing } = await plan({ id, skip: [], keep: [] });
      transfers.stop(id, stop(missing > 0 ? 'no-room' : 'declined-here'));
    },
    'transfers.cancel': ({ id }) => cancel(id),
    async 'transfers.retry'({ id, pin }) {
      const transfer = transfers.require(id);
      if (transfer.state === 'done' || !transfers.view(transfer).canRetry)
        throw new AppError('cannot-retry', msg('sharing.error.cannotRetry'));
      if (transfer.direction === 'in') return resumption.askAgain(transfer);
      void sender.retry({ ...transfer, startedAt: Date.now() }, { by: 'user', pin });
    },
    'transfers.clear'({ id }) {
      if (id === undefined) return transfers.remove(transfers.store.ended(0));
      cancel(id);
      transfers.remove([transfers.require(id)]);
    },
    'transfers.collect': (lease) => settings.collect(lease ? fullPath(lease.into) : undefined),
    'transfers.warmUp': () => satchel.warmUp?.(),
  };
}
