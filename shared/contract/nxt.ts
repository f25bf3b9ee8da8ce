import { z } from 'zod';
import { call, Id } from './define';

const Parameter = z.tuple([z.string().min(1).max(64), z.string().max(400_000)]);

export const nxtCalls = {
  /**
   * Any call of the Nxt API, under its own names. It uses no key of the wallet. Given a `secretPhrase`, it works
   * locally, and a create call returns the signed transaction without sending it.
   */
  'nxt.call': call(
    z.object({
      requestType: z.string().regex(/^[a-zA-Z]{1,64}$/),
      params: z.array(Parameter).max(256).default([]),
      networkId: Id.optional(),
      node: z.string().max(2048).optional(),
      /** Checks the reply's files and messages even with `node`, and fails on one that cannot be checked. */
      verify: z.boolean().optional(),
    }),
    z.object({
      reply: z.record(z.string(), z.unknown()),
      /** The transactions whose file or message in `reply` is only the node's word. */
      unverified: z.array(z.string()),
      /** For a transaction that was signed: its cost in words, and the parameters of `broadcastTransaction`. */
      spending: z.object({ cost: z.string(), broadcast: z.array(Parameter) }).optional(),
    }),
  ),
};
