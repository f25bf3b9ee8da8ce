import { errorCode } from '../../../../shared/errors';
import type { Database } from '../../../storage/database';
import type { Vault } from '../../../vault/vault';
import { BlindedFields, hiddenBy, type PrivateProfile } from '../codec/private-profile';
import type { CheckedUnit } from '../codec/proof';
import { readStored } from '../codec/stored-json';
import type { Unit, UnitMessage } from '../codec/unit';

const MAX_LISTED = 500;

export type StoredProfile = PrivateProfile & { address: string };

/** The sealed fields of private attestations that the user made, or that are about the user. */
export interface ProfileStore {
  /** Keeps a profile whose attestation the hub has shown. */
  save: (profile: StoredProfile) => void;
  /**
   * Call before the unit leaves: without its blindings a private attestation is worth nothing. The signature may
   * yet be dropped, so these profiles have no unit, and `list` leaves them out until `markPosted` gives them one.
   */
  saveUnposted: (unit: Unit, privateFields: BlindedFields[]) => void;
  /** Takes units that the hub shows. A replacement carries the same attestation under another hash. */
  markPosted: (units: CheckedUnit[]) => void;
  /** Those that can be shared, newest first. */
  list: () => StoredProfile[];
}

const attestationsIn = (unit: Unit): UnitMessage[] =>
  (unit.messages ?? []).filter(({ app }) => app === 'attestation');

export function openProfileStore(
  db: Database,
  vault: Pick<Vault, 'seal' | 'unseal'>,
  networkId: string,
): ProfileStore {
  function save({
    unit,
    payload_hash,
    address,
    src_profile,
  }: Omit<StoredProfile, 'unit'> & { unit: string | null }): void {
    db.run('INSERT OR IGNORE INTO obyte_profiles VALUES (?, ?, ?, ?, ?)', [
      networkId,
      payload_hash,
      unit,
      address,
      vault.seal(JSON.stringify(src_profile)),
    ]);
  }

  /** Nothing for a damaged row, which must not hide the others. */
  function unseal(fields: Uint8Array): BlindedFields | undefined {
    try {
      return readStored(BlindedFields, vault.unseal(fields).toString());
    } catch (error) {
      if (errorCode(error) === 'locked') throw error;
      return undefined;
    }
  }

  return {
    save,
    saveUnposted(unit, privateFields) {
      for (const message of attestationsIn(unit)) {
        const hidden = hiddenBy(message, privateFields);
        if (hidden) save({ ...hidden, unit: null, payload_hash: message.payload_hash });
      }
    },
    markPosted(units) {
      for (const { unit } of units.filter(({ state }) => state !== 'void')) {
        for (const { payload_hash } of attestationsIn(unit))
          db.run(
            'UPDATE obyte_profiles SET unit = ? WHERE network_id = ? AND payload_hash = ? AND unit IS NULL',
            [unit.unit, networkId, payload_hash],
          );
      }
    },
    list: () =>
      db
        .all<Omit<StoredProfile, 'src_profile'> & { fields: Uint8Array }>(
          `SELECT unit, payload_hash, address, fields FROM obyte_profiles
           WHERE network_id = ? AND unit IS NOT NULL ORDER BY rowid DESC LIMIT ?`,
          [networkId, MAX_LISTED],
        )
        .flatMap(({ fields, ...row }) => {
          const src_profile = unseal(fields);
          return src_profile ? [{ ...row, src_profile }] : [];
        }),
  };
}
