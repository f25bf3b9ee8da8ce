import type { TransferView } from '../../../shared/contract/transfers';
import { AppError, toErrorView, type ErrorView } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import { hasPassed } from '../../support/deadlines';
import { createSpeedometer, type Speedometer } from './speedometer';
import { stateAfter, stop } from './stops';
import { createTransferStore, type TransferRecord, type TransferStore } from './transfer-store';
import { createWorkFiles, type WorkFiles } from './work-files';

const ABANDON_MS = 7 * 86_400_000;

/** One try at a transfer, from the offer until it is done or stops. */
export interface Attempt {
  transfer: TransferRecord;
  signal: AbortSignal;
  update(changes: Partial<TransferRecord>): void;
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
  view(transfer: TransferRecord): TransferView;
  list(limit: number, deviceId?: string): TransferView[];
  /** Resolves, never rejects, once `work` has ended: with why it stopped, or with nothing when it is done. */
  attempt(
    transfer: TransferRecord,
    work: (attempt: Attempt) => Promise<void>,
  ): Promise<ErrorView | undefined>;
  /** Takes effect at once; the attempt winds down afterwards. What has ended stays as it is. */
  stop(id: string, error: AppError): void;
  /** Gives a stopped transfer a newer reason. Its state and its parts stay. */
  updateReason(id: string, error: AppError): void;
  remove(transfers: TransferRecord[]): void;
  /** Settles what a crash left running. */
  recover(): void;
  close(): Promise<void>;
}

export function createTransferList({ db, events, log, profileDir }: Context): TransferList {
  const store = createTransferStore(db);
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

  function view(transfer: TransferRecord): TransferView {
    const { direction, state, resumable, sending, receiving, digest, ...shown } = transfer;
    const hasStopped = state !== 'done' && !live.has(transfer.id);
    return {
      ...shown,
      direction,
      state,
      bytesPerSecond: state === 'active' ? (live.get(transfer.id)?.speed.bytesPerSecond() ?? null) : null,
      canRetry:
        hasStopped && (direction === 'out' || (resumable && (state === 'failed' || state === 'interrupted'))),
    };
  }

  function save(transfer: TransferRecord, changes: Partial<TransferRecord>): void {
    Object.assign(transfer, changes);
    try {
      store.save(transfer);
    } catch (error) {
      // With the disk full, the reason must still reach both sides.
      log.error('A transfer could not be recorded', error);
    }
    if (changes.state) events.emit('transfers.moved', view(transfer));
    events.emit('transfers.changed');
  }

  function end(transfer: TransferRecord, reason: ErrorView | undefined): void {
    live.delete(transfer.id);
    const state = reason ? stateAfter(reason.code, transfer.resumable && transfer.accepted) : 'done';
    // A text that was never accepted is not kept.
    const text = transfer.direction === 'in' && !transfer.accepted ? null : transfer.text;
    const bytesDone = reason ? transfer.bytesDone : (transfer.bytes ?? transfer.bytesDone);
    save(transfer, { state, text, bytesDone, reason: reason ?? null });
    if (state === 'interrupted') return;
    void inTurn(transfer.id, async () => {
      await files.removeParts(transfer);
      // A sender that missed the receipt may send it again, and must then not double what is stored.
      if (state === 'done' && !transfer.resumable) await files.removeJournal(transfer);
    }).catch(() => undefined);
  }

  function stopTransfer(id: string, error: AppError): void {
    const running = live.get(id);
    const transfer = running?.transfer ?? store.get(id);
    if (!transfer || (!running && transfer.state !== 'interrupted')) return;
    end(transfer, toErrorView(error));
    running?.controller.abort(error);
  }

  function remove(transfers: TransferRecord[]): void {
    if (transfers.length === 0) return;
    store.remove(transfers.map(({ id }) => id));
    for (const transfer of transfers)
      void inTurn(transfer.id, () => files.removeJournal(transfer)).catch(() => undefined);
    events.emit('transfers.changed');
  }

  function attempt(
    given: TransferRecord,
    work: (attempt: Attempt) => Promise<void>,
  ): Promise<ErrorView | undefined> {
    if (isClosed) return Promise.resolve(toErrorView(stop('closed')));
    const transfer = { ...given };
    const running = { transfer, controller: new AbortController(), speed: createSpeedometer() };
    const { signal } = running.controller;
    const isCurrent = (): boolean => live.get(transfer.id) === running;
    live.set(transfer.id, running);
    save(transfer, { state: 'preparing', reason: null });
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
          update: (changes) => isCurrent() && save(transfer, changes),
        });
        if (isCurrent()) end(transfer, undefined);
      } catch (error) {
        const { code, message } = toErrorView(error);
        if (isCurrent()) log.warn(`A transfer stopped: ${code}`, error);
        if (isCurrent()) stopTransfer(transfer.id, new AppError(code, message));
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
        save(transfer, { reason: toErrorView(error) });
    },
    require(id) {
      const transfer = find(id);
      if (!transfer) throw new AppError('unknown-transfer', msg('sharing.error.noSuchTransfer'));
      return transfer;
    },
    isLive: (id) => live.has(id),
    live: () => [...live.values()].map(({ transfer }) => transfer),
    list: (limit, deviceId) =>
      store.newest(limit, deviceId).map((stored) => view(live.get(stored.id)?.transfer ?? stored)),
    recover() {
      for (const transfer of store.inStates(['preparing', 'waiting', 'active']))
        if (!live.has(transfer.id)) end(transfer, toErrorView(stop('closed')));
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
