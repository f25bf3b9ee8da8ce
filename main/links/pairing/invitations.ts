import { randomUUID } from 'node:crypto';
import { AppError, errorCode } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import type { Context } from '../../context';
import type { Channels, Comparison } from '../../peers/channels';
import { cleanLabel } from '../../peers/devices/names';
import type { Vault } from '../../vault/vault';
import { DAY, MINUTE } from '../durations';
import { isPending, withDevice, type Link, type LinkDetails } from '../link';
import type { LinkStore } from '../link-store';
import type { Carriers } from '../transport/carriers';
import type { Keyring } from '../wire/keyring';
import { DEFAULT_SERVICE, isPairingUrl, readPairingUrl, writePairingUrl } from './pairing-url';

const PURPOSE = 'wallet-link';
const OFFER_ALERT = {
  kind: 'link-invitation',
  subject: 'opened',
  title: msg('links.invitationAlert.title'),
  detail: msg('links.invitationAlert.detail'),
};
const MAX_PENDING = 20;
const MAX_PENDING_PER_DEVICE = 3;

type NewLink = Pick<LinkDetails, 'name' | 'origin' | 'keyId' | 'ownKey'> & Partial<LinkDetails>;

/** The three ways for a link to begin. Each only records it: nothing is agreed until both users answer. */
export interface Invitations {
  begin(deviceId: string): Promise<Link>;
  invite(carrierIds: string[]): Promise<Link>;
  join(url: string): Promise<Link>;
  /** Raises an alert for a pairing URL that was opened from outside. False for anything else. */
  offer(target: string): boolean;
  takeOffer(): string | null;
}

/** No commitment protects this code, so it is too long for anyone to search for a key that matches it. */
export function codeOfKeys(keyring: Keyring, keys: string[]): string {
  return keyring.fingerprint([...keys].sort().join(''));
}

interface Uses {
  links: Pick<LinkStore, 'all' | 'byOwnKey' | 'save'>;
  vault: Pick<Vault, 'exists' | 'isOpen'>;
  channels: Pick<Channels, 'compareCode' | 'device' | 'onCompareCode' | 'self'>;
  carriers: Pick<Carriers, 'ownRoutes'>;
  loadKeyring: () => Promise<Keyring>;
  /** Called as a new link is stored. */
  onRecord: () => void;
}

export function createInvitations(
  { alerts, log }: Pick<Context, 'alerts' | 'log'>,
  { links, vault, channels, carriers, loadKeyring, onRecord }: Uses,
): Invitations {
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

  /** Without the other side's key it is an open invitation. With it, this user is asked. */
  function record(details: NewLink, peerKey?: string): Link {
    onRecord();
    const complete: LinkDetails = {
      id: randomUUID(),
      service: DEFAULT_SERVICE,
      satchel: false,
      answerBy: Date.now() + DAY,
      devices: [],
      mayAskForCalls: false,
      accountIds: [],
      ourRoutes: [],
      theirRoutes: [],
      ...details,
    };
    return links.save(
      peerKey === undefined
        ? { ...complete, state: 'invited' }
        : { ...complete, state: 'asking', peerKey, theyAccepted: false },
    );
  }

  function recordComparison(
    keyring: Keyring,
    keyId: string,
    { deviceId, code, theirBytes }: Comparison,
  ): Link {
    requireRoom(deviceId);
    const ownKey = keyring.publicKey(keyId);
    const peerKey = requireKey(keyring, hex(theirBytes));
    const details: NewLink = {
      origin: 'nearby',
      name: nameOf(deviceId),
      keyId,
      ownKey,
      satchel: true,
      devices: [{ id: deviceId }],
      code,
      answerBy: Date.now() + 10 * MINUTE,
    };
    return record(details, peerKey);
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
        .catch((error: unknown) => log.warn('A nearby wallet’s wish to link was dropped', error));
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

  // Only the latest pairing URL is kept. Its dialog takes it once the wallet is open.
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
      const self = await channels.self();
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
      if (earlier?.state === 'linked') throw new AppError('already-linked', msg('links.error.alreadyLinked'));
      if (earlier && satchel) throw new AppError('invitation-used', msg('links.error.invitationUsed'));
      requireRoom();
      const details: NewLink = {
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
        invitation: { id, key: publicKey, returnTo },
        code: satchel && codeOfKeys(keyring, [ownKey, publicKey]),
        satchel: satchel !== undefined,
        devices: withDevice({ devices: [] }, satchel?.deviceId),
        theirRoutes: satchel?.routes ?? [],
      };
      return record(details, publicKey);
    },
  };
}
