import { z } from 'zod';
import { Refusal } from '../../../../shared/contract/requests';
import { MAX_CLAIMS } from '../../wire/message-kinds';
import { Claim, type Request } from './request';

/** How a request stands, as one wallet tells the other. It holds no time of day, so no clock can spoil it. */
export const Report = z.discriminatedUnion('state', [
  z.object({ state: z.literal('waiting'), remaining: z.number().min(0) }),
  z.object({ state: z.literal('expired') }),
  z.object({ state: z.literal('withdrawn'), unlinked: z.boolean() }),
  z.object({ state: z.literal('refused'), refusal: Refusal }),
  z.object({ state: z.literal('shared'), address: z.string().max(512) }),
  z.object({ state: z.literal('paying'), claims: z.array(Claim).min(1).max(MAX_CLAIMS) }),
]);
export type Report = z.infer<typeof Report>;

/** A report as it is kept with a request that has not been opened. `now` is when it was heard. */
export const DatedReport = z.object({ report: Report, now: z.number() });

export function claimsOf({ status }: Request): Claim[] {
  return status.state === 'paying'
    ? status.claims.slice(-MAX_CLAIMS).map(({ id, state }) => ({ id, state }))
    : [];
}

export function reportOf(request: Request, now: number): Report {
  const { status, expiresAt } = request;
  switch (status.state) {
    case 'waiting':
      return { state: 'waiting', remaining: Math.max(expiresAt - now, 0) };
    // Neither is anything that the other side should take over.
    case 'lapsed':
    case 'garbled':
      return { state: 'waiting', remaining: 0 };
    case 'undelivered':
      return { state: 'withdrawn', unlinked: false };
    case 'withdrawn':
      return { state: 'withdrawn', unlinked: status.unlinked };
    case 'refused':
      return { state: 'refused', refusal: status.refusal };
    case 'paying':
      return { state: 'paying', claims: claimsOf(request) };
    case 'expired':
    case 'shared':
      return status;
  }
}
