import { randomUUID } from 'node:crypto';
import { AppError, errorCode } from '../../../shared/errors';
import { t } from '../../../shared/messages/translate';
import { msg } from '../../../shared/messages/message';
import type { Comparison } from '../../peers/channels';
import { cleanLabel } from '../../peers/devices/names';
import type { Carriers } from '../transport/carriers';
import { DAY, MINUTE } from '../durations';
import { isPending, withDevice, type Link } from '../link-store';
import { DEFAULT_SERVICE, isPairingUrl, readPairingUrl, writePairingUrl } from './pairing-url';
import type { Parts } from '../transport/receivers';
import type { Keyring } from '../wire/keyring';

const PURPOSE = 'wallet-link';
const OFFER_ALERT = {
  kind: 'link-invitation',
  subject: 'opened',
  title: msg('links.invitationAlert.title'),
  detail: msg('links.invitationAlert.detail'),
};
const MAX_PENDING = 20;
const MAX_PENDING_PER_DEVICE = 3;

type NewLink = Pick<Link, 'name' | 'origin' | 'keyId' | 'ownKey'> & Partial<Link>;

/** The three ways for a link to begin. Each only records it: nothing is agreed until both users answer. */
export interface Invitations {
  begin(deviceId: string): Promise<Link>;
  invite(carrierIds: string[]): Promise<Link>;
  join(url: string): Promise<Link>;
  /** Raises an alert for a pairing URL that was opened from outside. False for anything else. */
  offer(target: string): boolean;
  takeOffer(): string | null;
}

/** Too long to be ground out, which a code without a commitment has to be. */
export function codeOfKeys(keyring: Keyring, keys: string[]): string {
  return keyring.fingerprint([...keys].sort().join(''));
}

export function createInvitations(parts: Parts, carriers: Carriers, changed: () => void): Invitations {
  const { links, vault, alerts, peers, loadKeyring } = parts;
  const { channels } = peers;
  const salt = randomUUID();
  // Derived rather than remembered, so that a comparison that is never finished leaves nothing behind.
  const answeringKeyId = (theirKey: string): string => `satchel/${salt}/${theirKey}`;
  const hex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');
  const nameOf = (deviceId: string): string => channels.device(deviceId)?.name ?? t('links.unnamed');

  function requireRoom(deviceId?: string): void {
    const pending = links.all().filter(isPending);
    const fromDevice = pending.filter((link) => link.devices.some(({ id }) => id === deviceId));
    if (pending.length >= MAX_PENDING || fromDevice.length >= MAX_PENDING_PER_DEVICE)
      throw new AppError('too-many-links', msg('links.error.tooManyWaiting'));
  }

  function requireKey(keyring: Keyring, key: string): string {
    if (keyring.isPublicKey(key)) return key;
    throw new AppError('bad-key', msg('links.error.badKey'));
  }

  function record(beginning: NewLink): Link {
    changed();
    return links.save({
      id: randomUUID(),
      service: DEFAULT_SERVICE,
      satchel: false,
      weAccepted: false,
      theyAccepted: false,
      answerBy: Date.now() + DAY,
      devices: [],
      mayAskForCalls: false,
      accountIds: [],
      ourRoutes: [],
      theirRoutes: [],
      ...beginning,
    });
  }

  function recordComparison(
    keyring: Keyring,
    keyId: string,
    { deviceId, code, theirBytes }: Comparison,
  ): Link {
    requireRoom(deviceId);
    const keys = { keyId, ownKey: keyring.publicKey(keyId), peerKey: requireKey(keyring, hex(theirBytes)) };
    const answerBy = Date.now() + 10 * MINUTE;
    return record({
      ...keys,
      origin: 'nearby',
      name: nameOf(deviceId),
      satchel: true,
      devices: [{ id: deviceId }],
      code,
      answerBy,
    });
  }

  channels.onCompareCode(PURPOSE, {
    async answer(deviceId, theirBytes) {
      if (!vault.isOpen()) {
        alerts.raise({
          kind: 'notice',
          subject: PURPOSE,
          title: msg('links.missedAlert.title', { name: nameOf(deviceId) }),
          detail: msg(vault.exists() ? 'links.missedAlert.locked' : 'links.missedAlert.noWallet'),
        });
        throw new AppError('wallet-closed', msg('links.error.walletNotOpen'));
      }
      const keyring = await loadKeyring();
      requireRoom(deviceId);
      return Buffer.from(keyring.publicKey(answeringKeyId(requireKey(keyring, hex(theirBytes)))), 'hex');
    },
    show(comparison) {
      loadKeyring()
        .then((keyring) => recordComparison(keyring, answeringKeyId(hex(comparison.theirBytes)), comparison))
        .catch((error: unknown) => parts.log.warn('A nearby wallet’s wish to link was dropped', error));
    },
  });

  function explainRefusal(deviceId: string, error: unknown): never {
    const cause = errorCode(error) === 'refused' && error instanceof Error ? error.cause : undefined;
    const name = nameOf(deviceId);
    if (cause === 'wallet-closed')
      throw new AppError('their-wallet-closed', msg('links.error.noWalletThere', { name }));
    if (cause === 'too-many-links')
      throw new AppError('too-many-links', msg('links.error.tooManyWaitingThere', { name }));
    throw error;
  }

  // The latest one only: it is read once the wallet is open, which its dialog sees to.
  let offered: string | undefined;

  function clearOffer(): void {
    offered = undefined;
    alerts.clear(OFFER_ALERT.kind, OFFER_ALERT.subject);
  }

  return {
    offer(target) {
      if (!isPairingUrl(target)) return false;
      readPairingUrl(target);
      offered = target;
      alerts.raise(OFFER_ALERT);
      return true;
    },

    takeOffer() {
      const url = offered ?? null;
      clearOffer();
      return url;
    },

    async begin(deviceId) {
      const keyring = await loadKeyring();
      const keyId = `satchel/${randomUUID()}`;
      const ownKey = Buffer.from(keyring.publicKey(keyId), 'hex');
      requireRoom(deviceId);
      const comparison = await channels
        .compareCode(deviceId, PURPOSE, ownKey)
        .catch((error: unknown) => explainRefusal(deviceId, error));
      return recordComparison(keyring, keyId, comparison);
    },

    async invite(carrierIds) {
      const keyring = await loadKeyring();
      const routes = await carriers.ownRoutes(carrierIds);
      const self = await peers.channels.self();
      requireRoom();
      const keyId = `satchel/${randomUUID()}`;
      const [id, ownKey] = [randomUUID(), keyring.publicKey(keyId)];
      const satchel = { name: self.name, deviceId: self.id, routes };
      const url = writePairingUrl({ publicKey: ownKey, id, service: DEFAULT_SERVICE, satchel });
      const invitation = { id, key: ownKey, url };
      return record({
        origin: 'our-invitation',
        name: t('links.unnamed'),
        keyId,
        ownKey,
        invitation,
        ourRoutes: routes,
      });
    },

    async join(text) {
      const { publicKey, id, service, returnTo, satchel } = readPairingUrl(text);
      const keyring = await loadKeyring();
      requireKey(keyring, publicKey);
      if (links.byOwnKey(publicKey)) throw new AppError('own-invitation', msg('links.error.ownInvitation'));
      const ownKey = keyring.publicKey(id);
      const earlier = links.byOwnKey(ownKey);
      if (earlier && earlier.invitation?.key !== publicKey)
        throw new AppError('id-in-use', msg('links.error.invitationIdReused'));
      if (earlier && isPending(earlier)) return earlier;
      if (earlier && !earlier.ending) throw new AppError('already-linked', msg('links.error.alreadyLinked'));
      if (earlier && satchel) throw new AppError('invitation-used', msg('links.error.invitationUsed'));
      requireRoom();
      return record({
        ...(earlier && {
          id: earlier.id,
          linkedAt: earlier.linkedAt,
          conversationId: earlier.conversationId,
        }),
        origin: 'their-invitation',
        name: cleanLabel(satchel?.name ?? service) || t('links.unnamed'),
        service,
        keyId: id,
        ownKey,
        peerKey: publicKey,
        invitation: { id, key: publicKey, returnTo },
        code: satchel && codeOfKeys(keyring, [ownKey, publicKey]),
        satchel: satchel !== undefined,
        devices: withDevice({ devices: [] }, satchel?.deviceId),
        theirRoutes: satchel?.routes ?? [],
      });
    },
  };
}
