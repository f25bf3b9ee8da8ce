import type { SendContent, TransferState, TransferView } from '../../../shared/contract/transfers';
import type { Selection } from '../../../shared/selection';
import type { Database } from '../../storage/database';

const MAX_ENDED = 1000;
const ENDED = `state IN ('done', 'declined', 'cancelled', 'failed')`;

/** What the user takes of an offer, and where to. A project without a folder goes to the library. */
export interface OfferChoice extends Selection {
  into: string | null;
}

/** A transfer as it is stored. Its entries are not: the sender lists them again for each attempt. */
export interface TransferRecord extends Omit<TransferView, 'canRetry' | 'bytesPerSecond'> {
  /** Its protocol can go on after an interruption, and lets the receiver ask for another attempt. */
  resumable: boolean;
  /** Of the entries that were last offered. */
  digest: string;
  /** What the user asked to send. `wasPulled` when the other side asked, which needs the project to be shared. */
  sending?: { content: SendContent; key: string; wasPulled: boolean };
  /** `offerId` is the sender's id for it. */
  receiving?: OfferChoice & { offerId: string };
}

export interface TransferStore {
  save(transfer: TransferRecord): void;
  get(id: string): TransferRecord | undefined;
  newest(limit: number, deviceId?: string): TransferRecord[];
  inStates(states: TransferState[]): TransferRecord[];
  interruptedWith(deviceId: string): TransferRecord[];
  unfinishedSend(key: string): TransferRecord | undefined;
  /** All that have ended but the newest `keep`. */
  ended(keep?: number): TransferRecord[];
  remove(ids: string[]): void;
}

export function createTransferStore(db: Database): TransferStore {
  const select = (rest: string, parameters: (string | number)[]): TransferRecord[] =>
    db
      .all<{ record: string }>(`SELECT record FROM transfers ${rest}`, parameters)
      .map(({ record }) => JSON.parse(record) as TransferRecord);
  const inList = 'IN (SELECT value FROM json_each(?))';
  return {
    save(transfer) {
      const { id, deviceId, state, startedAt, sending } = transfer;
      // What is done is never sent again, and its list of paths may be long.
      const record = JSON.stringify(state === 'done' ? { ...transfer, sending: undefined } : transfer);
      const key = state === 'done' ? null : (sending?.key ?? null);
      db.run('INSERT OR REPLACE INTO transfers VALUES (?, ?, ?, ?, ?, ?)', [
        id,
        deviceId,
        state,
        startedAt,
        key,
        record,
      ]);
    },
    get: (id) => select('WHERE id = ?', [id])[0],
    newest: (limit, deviceId = '') =>
      select(`WHERE ?2 IN ('', device_id) ORDER BY ${ENDED}, started_at DESC LIMIT ?1`, [limit, deviceId]),
    inStates: (states) => select(`WHERE state ${inList}`, [JSON.stringify(states)]),
    interruptedWith: (deviceId) => select(`WHERE state = 'interrupted' AND device_id = ?`, [deviceId]),
    unfinishedSend: (key) => select('WHERE send_key = ? ORDER BY started_at DESC LIMIT 1', [key])[0],
    ended: (keep = MAX_ENDED) => select(`WHERE ${ENDED} ORDER BY started_at DESC LIMIT -1 OFFSET ?`, [keep]),
    remove: (ids) => db.run(`DELETE FROM transfers WHERE id ${inList}`, [JSON.stringify(ids)]),
  };
}

export function newTransfer(
  fields: Pick<TransferRecord, 'id' | 'direction' | 'deviceId' | 'deviceName' | 'kind' | 'resumable'> &
    Partial<TransferRecord>,
): TransferRecord {
  return {
    ...{ title: '', items: 0, text: null, project: null, files: 0, bytes: null, digest: '' },
    ...{ bytesDone: 0, bytesResumed: 0, leftOut: 0, sourceChanged: false, accepted: false, path: null },
    state: 'preparing',
    reason: null,
    startedAt: Date.now(),
    ...fields,
  };
}
