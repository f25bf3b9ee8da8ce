import type { Database } from '../../../storage/database';
import { BlindedFields, hiddenBy, type PrivateProfile } from '../codec/private-profile';
import type { CheckedUnit } from '../codec/proof';
import type { UnitMessage, Unit } from '../codec/unit';
import type { Services } from '../services';

export type KeptProfile = PrivateProfile & { address: string };

const attestationsIn = (unit: Unit): UnitMessage[] =>
  (unit.messages ?? []).filter(({ app }) => app === 'attestation');

export function keepProfile(
  { context, network, vault }: Services,
  { unit, payload_hash, address, src_profile }: Omit<KeptProfile, 'unit'> & { unit: string | null },
): void {
  context.db.run('INSERT OR IGNORE INTO obyte_profiles VALUES (?, ?, ?, ?, ?)', [
    network.id,
    payload_hash,
    unit,
    address,
    vault.seal(JSON.stringify(src_profile)),
  ]);
}

/** Before the unit leaves: without its blindings a private attestation is worth nothing. */
export function keepOwnProfiles(services: Services, unit: Unit, privateFields: BlindedFields[]): void {
  for (const message of attestationsIn(unit)) {
    const hidden = hiddenBy(message, privateFields);
    if (hidden) keepProfile(services, { ...hidden, unit: null, payload_hash: message.payload_hash });
  }
}

/** A profile can be handed over once the hub shows its attestation, under whichever unit carried it. */
export function notePostedProfiles(db: Database, networkId: string, units: CheckedUnit[]): void {
  for (const { unit } of units.filter(({ state }) => state !== 'void')) {
    for (const { payload_hash } of attestationsIn(unit))
      db.run(
        'UPDATE obyte_profiles SET unit = ? WHERE network_id = ? AND payload_hash = ? AND unit IS NULL',
        [unit.unit, networkId, payload_hash],
      );
  }
}

export function keptProfiles({ context, network, vault }: Services): KeptProfile[] {
  return context.db
    .all<Omit<KeptProfile, 'src_profile'> & { fields: Uint8Array }>(
      'SELECT unit, payload_hash, address, fields FROM obyte_profiles WHERE network_id = ? AND unit IS NOT NULL ORDER BY rowid DESC LIMIT 500',
      [network.id],
    )
    .map(({ fields, ...row }) => ({
      ...row,
      src_profile: BlindedFields.parse(JSON.parse(vault.unseal(fields).toString())),
    }));
}
