import { z } from 'zod';

/** The hub in use and three former ones. */
export const MAX_HUBS = 4;
const MAX_AGE_MS = 366 * 24 * 3600_000;
/** A released build reads what follows the `#` as a pairing secret, which has this limit. */
const MAX_FORMER_CHARACTERS = 190;

export const HubName = z.string().regex(/^[\w.:/-]{1,200}$/);

/**
 * What Satchel adds, as `satchel`, to the outermost layer of a device message. Other wallets ignore it.
 * A hub hands mail out with no date, and a message names just the hub that its sender had when writing it.
 */
const SenderInfo = z.object({
  /** When it was handed to the hub, in Unix ms by a hub's clock. */
  sent_at: z.int().optional().catch(undefined),
  /** Where the sender collects mail, the preferred one first. */
  hubs: z.array(HubName).min(1).max(MAX_HUBS).optional().catch(undefined),
});
export type SenderInfo = z.infer<typeof SenderInfo>;

export function readSenderInfo(content: unknown): SenderInfo {
  return z.object({ satchel: SenderInfo }).safeParse(content).data?.satchel ?? {};
}

/** The date is the sender's word, so it is never in the future, and one that is over a year old is not believed. */
export function sentAt({ sent_at }: SenderInfo, now: number): number | undefined {
  return sent_at === undefined || sent_at < now - MAX_AGE_MS ? undefined : Math.min(sent_at, now);
}

export interface Recipient {
  pubkey: string;
  /** Each is tried in turn. */
  hubs: string[];
}

/** `key@hub`, and after a change of hub `key@hub#former,former`. */
export function formatRoute({ pubkey, hubs: [home, ...rest] }: Recipient): string {
  const former = rest.filter((name) => HubName.safeParse(name).success);
  while (former.join().length > MAX_FORMER_CHARACTERS) former.pop();
  return `${pubkey}@${home}${former.length > 0 ? `#${former.join()}` : ''}`;
}

export function parseRoute(address: string): Recipient | undefined {
  const [, pubkey, names = ''] = /^([A-Za-z0-9+/]{44})@(.+)$/.exec(address) ?? [];
  const hubs = z.array(HubName).max(MAX_HUBS).safeParse(names.split(/[#,]/)).data;
  return pubkey && hubs ? { pubkey, hubs } : undefined;
}
