import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Signed } from '../../../ledgers/ledger';
import { BlindedFields } from '../codec/private-profile';
import { readStored } from '../codec/stored-json';
import { Unit, Whole } from '../codec/unit';

/** A draft, as JSON. It lives in memory only. */
const Unsigned = z.object({
  /** Its hash covers the signatures, so it has none yet. */
  unit: Unit.extend({ unit: z.literal('') }),
  privateFields: z.array(BlindedFields),
  /** A unit must build on all that its author posted before, so any newer one makes this draft stale. */
  ownUnitCount: Whole,
});
export type Unsigned = Omit<z.infer<typeof Unsigned>, 'unit'> & { unit: Unit };

function damaged(): never {
  throw new AppError('damaged-transaction', msg('obyte.error.damagedUnit'));
}

export const readUnsigned = (json: string): Unsigned => readStored(Unsigned, json) ?? damaged();

/** A signed payload is the unit's own JSON, which carries its version. */
export const readSigned = ({ payload }: Pick<Signed, 'payload'>): Unit =>
  readStored(Unit, payload) ?? damaged();
