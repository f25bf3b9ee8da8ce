import { z } from 'zod';
import type { Channels } from '../peers/channels';

const MAX_DEVICES = 8;

const Ending = z.enum([
  'we-declined',
  'they-declined',
  'id-mismatch',
  'timed-out',
  'we-unlinked',
  'they-unlinked',
]);
export type Ending = z.infer<typeof Ending>;

const Routes = z.array(z.object({ carrier: z.string(), address: z.string() }));

/** What a link has in every state. */
const LinkDetails = z.object({
  id: z.string(),
  name: z.string(),
  origin: z.enum(['nearby', 'our-invitation', 'their-invitation']),
  service: z.string(),
  keyId: z.string(),
  ownKey: z.string(),
  /** The pairing URL's id and key. A service may name another key once it has accepted. */
  invitation: z
    .object({ id: z.string(), key: z.string(), url: z.string().optional(), returnTo: z.string().optional() })
    .optional(),
  /** The identifier of their LINK, which our answer repeats. */
  linkIdentifier: z.string().optional(),
  code: z.string().optional(),
  satchel: z.boolean(),
  /** Where the other wallet has been met, in the order of first meeting. See `DeviceFinder` for `proven`. */
  devices: z.array(z.object({ id: z.string(), proven: z.boolean().optional() })),
  /** The signature that shows that this device holds our side of the link. */
  proof: z.object({ deviceId: z.string(), signature: z.string() }).optional(),
  /** The link ends unless both sides have accepted by then. */
  answerBy: z.number(),
  /** When the link was first complete. A service's link can end and be made again. */
  linkedAt: z.number().optional(),
  /** The link came out of a backup, and the other side has not been told where this wallet is now. */
  moved: z.boolean().optional(),
  /** The link came out of a backup. */
  restored: z.boolean().optional(),
  conversationId: z.string().optional(),
  mayAskForCalls: z.boolean(),
  accountIds: z.array(z.string()),
  ourRoutes: Routes,
  ourRoutesRevision: z.number().optional(),
  theirRoutes: Routes,
  theirRoutesRevision: z.number().optional(),
});
export type LinkDetails = z.infer<typeof LinkDetails>;

/** As stored. It holds no secret: the private key follows from the recovery words and `keyId`. */
export const Link = z.discriminatedUnion('state', [
  /** Nobody has answered our invitation, so the other side has no key yet. */
  LinkDetails.extend({ state: z.literal('invited'), peerKey: z.never().optional() }),
  /** This user has yet to answer. */
  LinkDetails.extend({ state: z.literal('asking'), peerKey: z.string(), theyAccepted: z.boolean() }),
  /** This user has accepted, and the other side has yet to. */
  LinkDetails.extend({ state: z.literal('waiting'), peerKey: z.string() }),
  LinkDetails.extend({ state: z.literal('linked'), peerKey: z.string() }),
  LinkDetails.extend({ state: z.literal('ended'), peerKey: z.string().optional(), ending: Ending }),
]);
export type Link = z.infer<typeof Link>;

/** The first release stored these in place of a state. */
const FirstFormat = z.looseObject({
  peerKey: z.string().optional(),
  weAccepted: z.boolean(),
  theyAccepted: z.boolean(),
  ending: Ending.optional(),
});

function stateOfFirstFormat({
  peerKey,
  weAccepted,
  theyAccepted,
  ending,
}: z.infer<typeof FirstFormat>): Link['state'] {
  if (ending) return 'ended';
  if (!peerKey) return 'invited';
  if (!weAccepted) return 'asking';
  return theyAccepted ? 'linked' : 'waiting';
}

/** Throws if the record is no link, of this release or of the first. */
export function parseLink(record: unknown): Link {
  const link = Link.safeParse(record).data;
  if (link) return link;
  const flat = FirstFormat.parse(record);
  return Link.parse({ ...flat, state: stateOfFirstFormat(flat) });
}

export const isPending = ({ state }: Link): boolean => state !== 'linked' && state !== 'ended';

/** Whether this user has accepted a link that has not ended. */
export const isAcceptedByUs = ({ state }: Link): boolean => state === 'waiting' || state === 'linked';

export function withDevice(
  { devices }: Pick<Link, 'devices'>,
  id: string | undefined,
  proven?: true,
): Link['devices'] {
  if (id === undefined) return devices;
  if (!devices.some((device) => device.id === id)) return [...devices, { id, proven }].slice(-MAX_DEVICES);
  return devices.map((device) => (proven && device.id === id ? { id, proven } : device));
}

/** The newest first, since that is the one most likely to be in use. */
export function nearDevicesOf({ devices }: Link, channels: Pick<Channels, 'isNear'>): string[] {
  return devices
    .map(({ id }) => id)
    .filter((id) => channels.isNear(id))
    .reverse();
}
