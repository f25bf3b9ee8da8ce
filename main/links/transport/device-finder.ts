import { createHash } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import type { Channels } from '../../peers/channels';
import { createRateLimit } from '../../support/rate-limit';
import type { Vault } from '../../vault/vault';
import { earliest, MINUTE, SECOND, within } from '../durations';
import { withDevice, type Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Keyring } from '../wire/keyring';

const ABILITY = 'wallet-reconcile';
const FRAME = 'wallet-links';
const MAX_PROOFS = 1000;
const FRAMES_A_MINUTE = 120;
const RETRY = 10 * SECOND;
/** Short, since a device that does not answer may be a stranger's. */
const GREETING_TIMEOUT = 2 * SECOND;

const hex = (bytes: number): z.ZodString => z.string().regex(new RegExp(`^[0-9a-f]{${2 * bytes}}$`));
export const Proofs = z.object({
  proofs: z.array(z.object({ tag: hex(32), signature: hex(65) })).max(MAX_PROOFS),
});
type Proof = z.infer<typeof Proofs>['proofs'][number];

/**
 * Finds the devices of linked wallets among those that are near, wherever either wallet has moved. A device
 * proves itself with the link key's signature over its own id, which is made once and serves while locked.
 */
export interface DeviceFinder {
  provenNear(link: Link): string[];
  onFound(listener: (linkId: string) => void): void;
  /** Resolves once a device of that link is known to be near, or every near device has been asked. */
  search(linkId: string): Promise<void>;
  /** The device denies the link: it may hold another wallet now, and has to prove itself again. */
  distrust(linkId: string, deviceId: string): void;
  /** Makes the proofs that are missing, and greets every near device again. */
  refresh(): void;
}

/** What a device signs. Its hash, the tag, tells nothing to whoever does not know both keys. */
const statement = (senderKey: string, receiverKey: string, deviceId: string): string =>
  ['satchel link device', senderKey, receiverKey, deviceId].join('\n');
const tagOf = (text: string): string => createHash('sha256').update(`tag\n${text}`).digest('hex');

interface Uses {
  links: Pick<LinkStore, 'all' | 'change'>;
  vault: Pick<Vault, 'isOpen'>;
  channels: Channels;
  loadKeyring: () => Promise<Keyring>;
  isRunning: () => boolean;
}

export function createDeviceFinder(
  { scheduler }: Pick<Context, 'scheduler'>,
  { links, vault, channels, loadKeyring, isRunning }: Uses,
): DeviceFinder {
  const listeners: ((linkId: string) => void)[] = [];
  const greetings = new Map<string, Promise<void>>();
  /** When each device is to be greeted again, by `performance.now`. */
  const retries = new Map<string, number>();
  const rate = createRateLimit({ count: FRAMES_A_MINUTE, perMs: MINUTE });

  const satchels = (): Link[] => (isRunning() ? links.all().filter(({ satchel }) => satchel) : []);

  function provenNear({ devices }: Link): string[] {
    const near = channels.nearWith(ABILITY);
    return devices.filter(({ id, proven }) => proven && near.includes(id)).map(({ id }) => id);
  }

  async function ownProofs(wanted: (link: Link) => boolean): Promise<Proof[]> {
    const isNeeded = (link: Link): boolean => link.linkedAt !== undefined && wanted(link);
    if (!satchels().some(isNeeded)) return [];
    const [keyring, { id: deviceId }] = await Promise.all([loadKeyring(), channels.self()]);
    return satchels()
      .filter(isNeeded)
      .flatMap(({ id, keyId, ownKey, peerKey = '', proof }) => {
        const text = statement(ownKey, peerKey, deviceId);
        if (proof?.deviceId === deviceId) return [{ tag: tagOf(text), signature: proof.signature }];
        if (!vault.isOpen()) return [];
        const signature = keyring.signText(keyId, text);
        links.change(id, { proof: { deviceId, signature } });
        return [{ tag: tagOf(text), signature }];
      })
      .slice(-MAX_PROOFS);
  }

  /** Returns the ids of the links that the device has proved itself for. */
  async function admit(deviceId: string, proofs: Proof[]): Promise<string[]> {
    const signatures = new Map(proofs.map(({ tag, signature }) => [tag, signature]));
    const offered = (): { link: Link; text: string; signature: string }[] =>
      satchels().flatMap((link) => {
        const text = statement(link.peerKey ?? '', link.ownKey, deviceId);
        const signature = signatures.get(tagOf(text));
        return signature ? [{ link, text, signature }] : [];
      });
    if (offered().length === 0) return [];
    const keyring = await loadKeyring();
    const proven = offered().filter(({ link, text, signature }) =>
      keyring.isTextSignedBy(text, signature, link.peerKey ?? ''),
    );
    for (const { link } of proven) {
      if (!provenNear(link).includes(deviceId))
        links.change(link.id, { devices: withDevice(link, deviceId, true) });
      for (const listener of listeners) listener(link.id);
    }
    return proven.map(({ link }) => link.id);
  }

  async function greet(deviceId: string): Promise<void> {
    // A link that has ended is answered for, so that what was paid on it gets known, but is not offered.
    const proofs = await ownProofs((link) => link.state === 'linked');
    if (proofs.length > 0)
      await admit(deviceId, Proofs.parse(await channels.request(deviceId, FRAME, { proofs })).proofs);
  }

  function greetAll(): Promise<unknown> {
    const near = channels.nearWith(ABILITY);
    for (const deviceId of greetings.keys()) if (!near.includes(deviceId)) greetings.delete(deviceId);
    for (const deviceId of near.filter((id) => !greetings.has(id))) {
      const again = (): void => greetLater(deviceId, RETRY);
      greetings.set(deviceId, within(GREETING_TIMEOUT, greet(deviceId).catch(again)));
    }
    return Promise.all(greetings.values());
  }

  const job = scheduler.add('Finding linked wallets', async () => {
    if (vault.isOpen()) await ownProofs(() => true);
    // Not awaited, so that a device that does not answer holds up no other.
    void greetAll();
  });

  function greetAgain(deviceId: string): void {
    greetings.delete(deviceId);
    job.wake();
  }

  const retryJob = scheduler.add('Greeting devices again', () => {
    const now = performance.now();
    for (const [deviceId, dueAt] of retries) {
      if (dueAt > now) continue;
      retries.delete(deviceId);
      greetAgain(deviceId);
    }
    return earliest([...retries.values()].map((dueAt) => dueAt - now));
  });

  function greetLater(deviceId: string, ms: number): void {
    retries.set(deviceId, Math.min(retries.get(deviceId) ?? Infinity, performance.now() + ms));
    retryJob.wake(ms);
  }

  channels.announce(ABILITY);
  channels.onReach(greetAgain);
  channels.handle(FRAME, Proofs, async (deviceId, { proofs }) => {
    if (!isRunning() || !rate.take(deviceId))
      throw new AppError('try-later', msg('links.error.envelopeNotTaken'));
    const proven = await admit(deviceId, proofs);
    return { proofs: await ownProofs(({ id }) => proven.includes(id)) };
  });

  return {
    provenNear,
    onFound: (listener) => listeners.push(listener),
    async search(linkId) {
      if (!satchels().some((link) => link.id === linkId && provenNear(link).length === 0)) return;
      await greetAll();
    },
    distrust(linkId, deviceId) {
      const link = satchels().find(({ id }) => id === linkId);
      if (!link) return;
      links.change(linkId, {
        devices: link.devices.map((device) => (device.id === deviceId ? { id: deviceId } : device)),
      });
      greetLater(deviceId, SECOND);
    },
    refresh() {
      greetings.clear();
      job.wake();
    },
  };
}
