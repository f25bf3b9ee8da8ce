import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { jsonHash, sourceHash } from './canonical';
import { Attestation } from './posts';
import { Hash, isFirstVersion, type Unit, type UnitMessage } from './unit';

const IDENTITY_FIELDS = ['first_name', 'last_name', 'dob', 'country'];
const FieldText = z.string().min(1).max(4096);

/** Each field is its value and blinding, or only their hash where it is withheld. */
export const BlindedFields = z
  .record(z.string().max(256), z.union([z.tuple([FieldText, FieldText]), Hash]))
  .refine((fields) => Object.keys(fields).length <= 256);
export type BlindedFields = z.infer<typeof BlindedFields>;

export const PrivateProfile = z.object({ unit: Hash, payload_hash: Hash, src_profile: BlindedFields });
export type PrivateProfile = z.infer<typeof PrivateProfile>;

export function blind(fields: Record<string, string>): BlindedFields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, [value, randomBytes(12).toString('base64')]]),
  );
}

export function withhold(fields: BlindedFields, shown: readonly string[], hash = jsonHash): BlindedFields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [
      name,
      typeof field === 'string' || shown.includes(name) ? field : hash(field),
    ]),
  );
}

export function disclosed(fields: BlindedFields): Record<string, string> {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([name, field]) => (typeof field === 'string' ? [] : [[name, field[0]]])),
  );
}

/** What goes on the ledger in place of the fields. `user_id` lets one attestor recognise a person again. */
export function publicPart(fields: BlindedFields, salt: string): { profile_hash: string; user_id: string } {
  const values = Object.entries(disclosed(fields));
  const identity = values.filter(([name]) => IDENTITY_FIELDS.includes(name));
  return {
    profile_hash: jsonHash(withhold(fields, [])),
    user_id: sourceHash([Object.fromEntries(identity.length > 0 ? identity : values), salt]),
  };
}

/** Which of `candidates` a message attests, and about whom. */
export function hiddenBy(
  { app, payload }: UnitMessage,
  candidates: BlindedFields[],
): { address: string; src_profile: BlindedFields } | undefined {
  const attestation = app === 'attestation' ? Attestation.safeParse(payload).data : undefined;
  const src_profile = candidates.find(
    (fields) => jsonHash(withhold(fields, [])) === attestation?.profile.profile_hash,
  );
  return attestation && src_profile && { address: attestation.address, src_profile };
}

/** `unit` must have had its hashes checked. */
export function matchAttestation(profile: PrivateProfile, unit: Unit): { address: string; attestor: string } {
  const message = unit.messages?.find(
    ({ app, payload_hash }) => app === 'attestation' && payload_hash === profile.payload_hash,
  );
  const attestation = Attestation.safeParse(message?.payload).data;
  const hash = isFirstVersion(unit) ? sourceHash : jsonHash;
  const [attestor] = unit.authors;
  if (!attestor || attestation?.profile.profile_hash !== hash(withhold(profile.src_profile, [], hash)))
    throw new AppError('profile-mismatch', msg('obyte.error.profileNotAttested'));
  return { address: attestation.address, attestor: attestor.address };
}
