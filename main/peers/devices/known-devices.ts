import type { DeviceKind, DeviceView } from '../../../shared/contract/peers';
import type { Database } from '../../storage/database';

/** A device that the user has had to do with. */
export interface KnownDevice {
  id: string;
  kind: DeviceKind;
  form: DeviceView['form'];
  name: string;
  alias: string | null;
  verified: boolean;
  autoAccept: boolean;
  blocked: boolean;
  host: string | null;
  port: number | null;
  /** The user gave its address, so it is looked for there whenever it is away. */
  added: boolean;
  knownSince: number;
}

export interface KnownDevices {
  get(id: string): KnownDevice | undefined;
  all(): KnownDevice[];
  save(device: KnownDevice): void;
  remove(id: string): void;
}

const COLUMNS = `id, kind, form, name, alias, verified, auto_accept AS autoAccept, blocked, host, port, added,
  known_since AS knownSince`;

function fromRow(row: KnownDevice): KnownDevice {
  const { verified, autoAccept, blocked, added } = row;
  return { ...row, verified: !!verified, autoAccept: !!autoAccept, blocked: !!blocked, added: !!added };
}

export function createKnownDevices(db: Database): KnownDevices {
  return {
    get(id) {
      const row = db.get<KnownDevice>(`SELECT ${COLUMNS} FROM devices WHERE id = ?`, [id]);
      return row && fromRow(row);
    },
    all: () => db.all<KnownDevice>(`SELECT ${COLUMNS} FROM devices`).map(fromRow),
    save: ({ id, kind, form, name, alias, verified, autoAccept, blocked, host, port, added, knownSince }) =>
      db.run('INSERT OR REPLACE INTO devices VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', [
        id,
        kind,
        form,
        name,
        alias,
        verified,
        autoAccept,
        blocked,
        host,
        port,
        added,
        knownSince,
      ]),
    remove: (id) => db.run('DELETE FROM devices WHERE id = ?', [id]),
  };
}
