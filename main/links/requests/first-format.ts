import { z } from 'zod';
import { Asset } from '../../../shared/contract/networks';
import { Refusal, RequestView } from '../../../shared/contract/requests';
import { Request } from './state/request';

const text = z.string().optional();
const number = z.number().optional();

/** A request as database 8 holds it, with every field of every state side by side. */
const Flat = RequestView.pick({
  id: true,
  linkId: true,
  direction: true,
  kind: true,
  state: true,
  work: true,
  createdAt: true,
  expiresAt: true,
}).extend({
  identifier: z.string(),
  scope: z.string(),
  networkId: text,
  asset: Asset.optional(),
  amount: text,
  address: text,
  data: text,
  memo: text,
  feeLimit: text,
  feePrice: text,
  refusal: Refusal.optional(),
  problem: text,
  transactionId: text,
  revision: number,
  askedAt: number,
  askedAtHeight: number,
  told: text,
  delivered: z.boolean().default(false),
  /** Set by the migration, where a withdrawal was still in the outbox. */
  unheard: z.boolean().default(false),
});
type Flat = z.infer<typeof Flat>;

function claimOf({ state, problem = '', createdAt }: Flat): object {
  if (state === 'done') return { state: 'settled', finding: { state: 'paid', time: createdAt } };
  if (state === 'disputed')
    return { state: 'sent', finding: { state: 'refused', code: 'mismatch', reason: problem } };
  if (state === 'refused') return { state: 'cancelled', finding: { state: 'absent' } };
  return { state: state === 'failed' ? 'failed' : 'sent' };
}

function statusOf(flat: Flat): object {
  const { state, transactionId: id, refusal, problem, address, unheard } = flat;
  if (id !== undefined) return { state: 'paying', claims: [{ ...claimOf(flat), id, own: true }], problem };
  if (refusal) return { state: 'refused', refusal, problem };
  switch (state) {
    case 'done':
      return { state: 'shared', address };
    case 'disputed':
      return { state: 'garbled' };
    case 'failed':
      return { state: 'undelivered' };
    case 'withdrawn':
      return { state, unlinked: problem !== undefined, heard: !unheard };
    case 'expired':
      return { state: flat.direction === 'in' ? 'lapsed' : state };
    // A payment that was signed and not yet sent is in the table of payments, which the request follows.
    default:
      return { state: 'waiting' };
  }
}

/** Throws if it is no such record. `restoredAt` is when the wallet was last restored, if ever. */
export function readFirstFormat(record: unknown, restoredAt: number | undefined): Request {
  const flat = Flat.parse(record);
  const { networkId, asset, createdAt, expiresAt, direction, told, revision } = flat;
  const askedAt = direction === 'out' ? createdAt : flat.askedAt;
  // Each part's schema takes the fields that belong to it.
  return Request.parse({
    ...flat,
    money: networkId !== undefined && asset ? { networkId, asset } : undefined,
    terms: flat,
    asked: { at: askedAt, height: flat.askedAtHeight },
    lifetime: Math.max(expiresAt - createdAt, 0),
    restored: restoredAt !== undefined && Math.min(createdAt, askedAt ?? 0) <= restoredAt,
    status: statusOf(flat),
    signedElsewhere: false,
    told: told === undefined ? undefined : { gist: told, revision },
    earlier: [],
    retracted: flat.refusal ? (revision ?? 0) : 0,
  });
}
