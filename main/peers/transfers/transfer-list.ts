import { TransferView, type TransferData } from '../../../shared/contract/transfers';
import { AppError, toFailure } from '../../../shared/errors';
import { ENGLISH, inLanguage } from '../../../shared/messages/language';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import { hasPassed } from '../../support/deadlines';
import { createSpeedometer, type Speedometer } from './speedometer';
import { stateAfter, stop } from './stops';
import type {
  IncomingTransfer,
  StopReason,
  TransferDetails,
  TransferRecord,
  TransferStatus,
} from './transfer-record';
import { createTransferStore, type TransferStore } from './transfer-store';
import { createWorkFiles, type WorkFiles } from './work-files';

const ABANDON_MS = 7 * 86_400_000;

type Changes = Partial<TransferDetails & Pick<IncomingTransfer, 'receiving'>>;

/** One try at a transfer, from the offer until it is done or stops. */
export interface Attempt<Kind extends TransferRecord> {
  transfer: Kind;
  signal: AbortSignal;
  /** Does nothing once the attempt has been stopped. */
  moveTo(state: 'waiting' | 'active', changes?: Changes): void;
  progress(bytesDone: number): void;
}

interface RunningTransfer {
  transfer: TransferRecord;
  controller: AbortController;
  speed: Speedometer;
}

/** Every transfer's state, whatever its direction and protocol. */
export interface TransferList {
  store: TransferStore;
  files: WorkFiles;
  find(id: string): TransferRecord | undefined;
  require(id: string): TransferRecord;
  isLive(id: string): boolean;
  live(): TransferRecord[];
  view(transfer: TransferRecord): TransferData;
  list(limit: number, deviceId?: string): TransferData[];
  /** Resolves, never rejects, once `work` has ended: with why it stopped, or with nothing when it is done. */
  attempt<Kind extends TransferRecord>(
    transfer: Kind,
    work: (attempt: Attempt<Kind>) => Promise<void>,
  ): Promise<StopReason | undefined>;
  /** Takes effect at once; the attempt winds down afterwards. What has ended stays as it is. */
  stop(id: string, error: AppError): void;
  /** Gives a stopped transfer a newer reason. Its state and its parts stay. */
  updateReason(id: string, error: AppError): void;
  remove(transfers: TransferRecord[]): void;
  /** Settles what a crash left running. */
  recover(): void;
  close(): Promise<void>;
}

function toStopReason(error: unknown): StopReason {
  const { code, reason } = toFailure(error);
  return { code, message: reason };
}

/** For a transfer with no attempt running. After a crash, its record may still say that one is. */
function canRetry({ state, direction, resumable }: TransferRecord): boolean {
  switch (state) {
    case 'done':
      return false;
    case 'preparing':
    case 'waiting':
    case 'active':
    case 'declined':
    case 'cancelled':
      return direction === 'out';
    case 'interrupted':
    case 'failed':
      return direction === 'out' || resumable;
  }
}

export function createTransferList({
  db,
  events,
  log,
  profileDir,
}: Pick<Context, 'db' | 'events' | 'log' | 'profileDir'>): TransferList {
  const store = createTransferStore({ db, log });
  const files = createWorkFiles(profileDir);
  const live = new Map<string, RunningTransfer>();
  /** Work on one transfer's files runs in turn, so that a new attempt never meets the last one's clean-up. */
  const turns = new Map<string, Promise<unknown>>();
  let isClosed = false;

  function inTurn<Result>(id: string, work: () => Promise<Result>): Promise<Result> {
    const result = (turns.get(id) ?? Promise.resolve()).then(work);
    const turn = result
      .catch((error: unknown) => log.warn('A transfer’s work files could not be removed', error))
      .finally(() => turns.get(id) === turn && turns.delete(id));
    turns.set(id, turn);
    return result;
  }

  /** The contract's schema drops the fields that are only stored. */
  function view(transfer: TransferRecord): TransferData {
    const speed = transfer.state === 'active' ? live.get(transfer.id)?.speed : undefined;
    return {
      ...transfer,
      bytesPerSecond: speed?.bytesPerSecond() ?? null,
      canRetry: !live.has(transfer.id) && canRetry(transfer),
    };
  }

  function save(transfer: TransferRecord): void {
    try {
      store.save(transfer);
    } catch (error) {
      // With the disk full, the reason must still reach both sides.
      log.error('A transfer could not be recorded', error);
    }
    events.emit('transfers.changed');
  }

  function move(transfer: TransferRecord, status: TransferStatus, changes?: Changes): void {
    save(Object.assign(transfer, changes, status));
    // An event does not pass the dispatcher. Commands print this one, and they speak English.
    const shown = inLanguage(ENGLISH, () => TransferView.parse(view(transfer)));
    events.emit('transfers.moved', shown);
  }

  function end(transfer: TransferRecord, reason: StopReason | undefined): void {
    live.delete(transfer.id);
    const status: TransferStatus = reason
      ? { state: stateAfter(reason.code, transfer.resumable && transfer.accepted), reason }
      : { state: 'done', reason: null };
    const { state } = status;
    // A text that was never accepted is not kept.
    const text = transfer.direction === 'in' && !transfer.accepted ? null : transfer.text;
    const bytesDone = reason ? transfer.bytesDone : (transfer.bytes ?? transfer.bytesDone);
    move(transfer, status, { text, bytesDone });
    if (state === 'interrupted') return;
    void inTurn(transfer.id, async () => {
      await files.removePartialFiles(transfer);
      // A sender that missed the receipt may send it again, and must then not double what is stored.
      if (state === 'done' && !transfer.resumable) await files.removeJournal(transfer);
    }).catch(() => undefined);
  }

  function stopTransfer(id: string, error: AppError): void {
    const running = live.get(id);
    const transfer = running?.transfer ?? store.get(id);
    if (!transfer || (!running && transfer.state !== 'interrupted')) return;
    end(transfer, toStopReason(error));
    running?.controller.abort(error);
  }

  function remove(transfers: TransferRecord[]): void {
    if (transfers.length === 0) return;
    store.remove(transfers.map(({ id }) => id));
    for (const transfer of transfers)
      void inTurn(transfer.id, () => files.removeJournal(transfer)).catch(() => undefined);
    events.emit('transfers.changed');
  }

  function attempt<Kind extends TransferRecord>(
    given: Kind,
    work: (attempt: Attempt<Kind>) => Promise<void>,
  ): Promise<StopReason | undefined> {
    if (isClosed) return Promise.resolve(toStopReason(stop('closed')));
    const transfer = { ...given };
    const running = { transfer, controller: new AbortController(), speed: createSpeedometer() };
    const { signal } = running.controller;
    const isCurrent = (): boolean => live.get(transfer.id) === running;
    live.set(transfer.id, running);
    move(transfer, { state: 'preparing', reason: null });
    remove(store.ended());

    function progress(bytesDone: number): void {
      if (!isCurrent()) return;
      transfer.bytesDone = bytesDone;
      running.speed.record(bytesDone - transfer.bytesResumed);
      events.emit('transfers.changed');
    }

    return inTurn(transfer.id, async () => {
      try {
        signal.throwIfAborted();
        await work({
          transfer,
          signal,
          progress,
          moveTo: (state, changes) => isCurrent() && move(transfer, { state, reason: null }, changes),
        });
        if (isCurrent()) end(transfer, undefined);
      } catch (error) {
        const { code, reason } = toFailure(error);
        if (isCurrent()) log.warn(`A transfer stopped: ${code}`, error);
        if (isCurrent()) stopTransfer(transfer.id, new AppError(code, reason));
      }
      return transfer.reason ?? undefined;
    });
  }

  const find = (id: string): TransferRecord | undefined => live.get(id)?.transfer ?? store.get(id);

  return {
    store,
    files,
    find,
    view,
    attempt,
    remove,
    stop: stopTransfer,
    updateReason(id, error) {
      const transfer = store.get(id);
      if (transfer?.state === 'interrupted' || transfer?.state === 'failed')
        save({ ...transfer, reason: toStopReason(error) });
    },
    require(id) {
      const transfer = find(id);
      if (!transfer) throw new AppError('unknown-transfer', msg('sharing.error.noSuchTransfer'));
      return transfer;
    },
    isLive: (id) => live.has(id),
    live: () => [...live.values()].map(({ transfer }) => transfer),
    list(limit, deviceId) {
      const ids = store.newestIds(limit, deviceId);
      // The window asks ten times a second during a transfer, whose record may name many thousands of paths.
      const stored = new Map(store.getMany(ids.filter((id) => !live.has(id))).map((each) => [each.id, each]));
      return ids.flatMap((id) => live.get(id)?.transfer ?? stored.get(id) ?? []).map(view);
    },
    recover() {
      for (const transfer of store.inStates(['preparing', 'waiting', 'active']))
        if (!live.has(transfer.id)) end(transfer, toStopReason(stop('closed')));
      for (const { id, startedAt } of store.inStates(['interrupted']))
        if (hasPassed(startedAt + ABANDON_MS)) stopTransfer(id, stop('abandoned'));
    },
    async close() {
      isClosed = true;
      for (const id of [...live.keys()]) stopTransfer(id, stop('closed'));
      while (turns.size > 0) await Promise.all(turns.values());
    },
  };
}
