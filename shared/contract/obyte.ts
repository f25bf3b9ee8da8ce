import { z } from 'zod';
import { call, Id, nothing } from './define';

/** Naming a hub is consent to contact it; otherwise the network has to be turned on. */
const Target = z.object({
  networkId: Id.optional(),
  hub: z.string().min(1).max(2048).optional(),
  timeoutSeconds: z.number().positive().max(600).optional(),
});

export const obyteCalls = {
  /** Any request to a hub. With `deviceKey`, in hex, it logs in first. */
  'obyte.request': call(
    Target.extend({ command: Id, params: z.unknown().optional(), deviceKey: Id.optional() }),
    z.object({ response: z.unknown() }),
  ),
  /** Fails on a bad proof. `witnessesFrom: "hub"` means that the proof rests on the hub's own list. */
  'obyte.history': call(
    Target.extend({ address: Id, witnesses: z.array(Id).max(100).optional() }),
    z.object({
      units: z.array(z.object({ unit: z.string(), stable: z.boolean(), void: z.literal(true).optional() })),
      witnessesFrom: z.enum(['given', 'trusted', 'hub']),
    }),
  ),
  /** Fails unless the hub proves that the first unit includes the others. */
  'obyte.proveInclusion': call(Target.extend({ units: z.array(Id).min(2).max(100) }), nothing),
};
