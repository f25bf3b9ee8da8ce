import { z } from 'zod';
import { call, Id, nothing, Words } from './define';

export const LinkView = z.object({
  id: Id,
  name: z.string(),
  /** `asking` waits for this user's answer, `waiting` for the other side's. */
  state: z.enum(['invited', 'asking', 'waiting', 'linked', 'ended']),
  /** How the link began: beside each other, by this wallet's invitation, or by the other side's. */
  origin: z.enum(['nearby', 'our-invitation', 'their-invitation']),
  /** Equal on both screens while they link. */
  code: z.string().optional(),
  /** Set while the state is `invited`. */
  url: z.string().optional(),
  /** Why the link ended, in our own words. */
  ending: Words.optional(),
  /** Set if the link was once complete, and so has a history. */
  linkedAt: z.number().optional(),
  /** Whether the other wallet is a Satchel. Any other kind takes no text, and is asked for mainnet ETH alone. */
  satchel: z.boolean(),
  /** The one that is near, or else the newest, of the devices on which that wallet has been met. */
  deviceId: Id.optional(),
  deviceIds: z.array(Id),
  near: z.boolean(),
  /** The https address that the other side would like opened. */
  returnTo: z.string().optional(),
  mayAskForCalls: z.boolean(),
  /** The accounts whose addresses the other wallet may learn without asking, at most one for each network. */
  accountIds: z.array(Id),
  /** Why the last envelope in the other wallet's name was refused, in this run. */
  refused: Words.optional(),
  /** Envelopes that have not reached the other wallet yet. */
  undelivered: z.number(),
  conversationId: Id.optional(),
});
export type LinkView = z.infer<typeof LinkView>;
export type LinkData = z.input<typeof LinkView>;

const Which = z.object({ linkId: Id });
const guarded = { guarded: true };

export const linksCalls = {
  'links.list': call(nothing, z.array(LinkView)),
  'links.get': call(Which, LinkView),
  /** Shows a code on both screens. Each side then answers. */
  'links.begin': call(z.object({ deviceId: Id }), LinkView, guarded),
  /** A pairing URL that works once and expires after a day. */
  'links.invite': call(z.object({ carrierIds: z.array(Id).max(8).default([]) }), LinkView, guarded),
  /** The ways that are turned on to reach a wallet that is not nearby. */
  'links.carriers': call(nothing, z.array(z.object({ id: Id, label: Words }))),
  /** Reads another wallet's pairing URL. Nothing is sent until the user answers. */
  'links.join': call(z.object({ url: z.string().max(16_384) }), LinkView, guarded),
  /** The pairing URL that was opened from outside. Taking it clears its alert. */
  'links.takeOpened': call(nothing, z.object({ url: z.string().nullable() })),
  'links.answer': call(Which.extend({ accept: z.boolean() }), nothing, guarded),
  /** Ends a link, or gives up one that is not complete. */
  'links.unlink': call(Which, nothing, guarded),
  'links.rename': call(Which.extend({ name: z.string().trim().min(1).max(64) }), nothing),
  /** The round trip in ms, or null if no pong came in time. */
  'links.ping': call(Which, z.object({ roundTripMs: z.number().nullable() }), guarded),
  /** The accounts that a link could be allowed to learn. */
  'links.accounts': call(
    nothing,
    z.array(
      z.object({
        id: Id,
        networkId: Id,
        networkName: Words,
        label: z.string(),
        address: z.string(),
        watchOnly: z.boolean(),
      }),
    ),
  ),
  'links.allow': call(
    Which.extend({ calls: z.boolean().optional(), accountIds: z.array(Id).max(64).optional() }),
    nothing,
    guarded,
  ),
  /** The ways to reach the other wallet when apart, and which side has agreed to each. */
  'links.routes': call(
    Which,
    z.array(
      z.object({
        carrierId: Id,
        label: Words,
        available: z.boolean(),
        ours: z.boolean(),
        theirs: z.boolean(),
      }),
    ),
  ),
  'links.setRoute': call(Which.extend({ carrierId: Id, on: z.boolean() }), nothing, guarded),
  'links.openReturnAddress': call(Which, nothing),
  /** The server that carries envelopes for wallets and services that are no Satchel. There is no default. */
  'links.relay': call(nothing, z.object({ url: z.string().nullable(), problem: Words.optional() })),
  'links.setRelay': call(z.object({ url: z.string().max(2048).nullable() }), nothing, guarded),
};

export const linksEvents = { 'links.changed': nothing };
