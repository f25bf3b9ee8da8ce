import type { TransferState } from '../../../shared/contract/transfers';
import type { Context } from '../../context';
import { isUnfinishedSend, TransferRecord, type UnfinishedSend } from './transfer-record';

const MAX_ENDED = 1000;
const ENDED = `state IN ('done', 'declined', 'cancelled', 'failed')`;
const IN_LIST = 'IN (SELECT value FROM json_each(?))';

/** A row that cannot be read is left out of every answer, and stays in the table. */
export interface TransferStore {
  save(transfer: TransferRecord): void;
  get(id: string): TransferRecord | undefined;
  /** The transfers that have not ended, then the rest; newest first. */
  newestIds(limit: number, deviceId?: string): string[];
  getMany(ids: string[]): TransferRecord[];
  inStates(states: TransferState[]): TransferRecord[];
  interruptedWith(deviceId: string): TransferRecord[];
  unfinishedSend(key: string): UnfinishedSend | undefined;
  /** All that have ended but the newest `keep`. */
  ended(keep?: number): TransferRecord[];
  remove(ids: string[]): void;
}

export function createTransferStore({ db, log }: Pick<Context, 'db' | 'log'>): TransferStore {
  const unreadable = new Set<string>();

  function read({ id, record }: { id: string; record: string }): TransferRecord[] {
    try {
      return [TransferRecord.parse(JSON.parse(record))];
    } catch {
      // The parser's words may quote a text that was sent.
      if (!unreadable.has(id)) log.warn(`The record of transfer ${id} cannot be read`);
      unreadable.add(id);
      return [];
    }
  }

  const select = (rest: string, parameters: (string | number)[]): TransferRecord[] =>
    db
      .all<{ id: string; record: string }>(`SELECT id, record FROM transfers ${rest}`, parameters)
      .flatMap(read);

  return {
    save(transfer) {
      const { id, deviceId, state, startedAt } = transfer;
      // What is done is never sent again, and its list of paths may be long.
      const sending = isUnfinishedSend(transfer) ? transfer.sending : undefined;
      db.run('INSERT OR REPLACE INTO transfers VALUES (?, ?, ?, ?, ?, ?)', [
        id,
        deviceId,
        state,
        startedAt,
        sending?.key ?? null,
        JSON.stringify({ ...transfer, sending }),
      ]);
    },
    get: (id) => select('WHERE id = ?', [id])[0],
    newestIds: (limit, deviceId = '') =>
      db
        .all<{ id: string }>(
          `SELECT id FROM transfers WHERE ?2 IN ('', device_id) ORDER BY ${ENDED}, started_at DESC LIMIT ?1`,
          [limit, deviceId],
        )
        .map(({ id }) => id),
    getMany: (ids) => select(`WHERE id ${IN_LIST}`, [JSON.stringify(ids)]),
    inStates: (states) => select(`WHERE state ${IN_LIST}`, [JSON.stringify(states)]),
    interruptedWith: (deviceId) => select(`WHERE state = 'interrupted' AND device_id = ?`, [deviceId]),
    unfinishedSend: (key) =>
      select('WHERE send_key = ? ORDER BY started_at DESC LIMIT 1', [key]).find(isUnfinishedSend),
    ended: (keep = MAX_ENDED) => select(`WHERE ${ENDED} ORDER BY started_at DESC LIMIT -1 OFFSET ?`, [keep]),
    remove: (ids) => db.run(`DELETE FROM transfers WHERE id ${IN_LIST}`, [JSON.stringify(ids)]),
  };
}
