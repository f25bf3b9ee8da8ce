import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import { openMail, type OpenedMail } from '../codec/device-message';
import type { KeyPair } from '../codec/keys';
import { connectHub, type HubConnection, type Request } from '../hub/connection';
import { hubName, parseHubUrl, type ObyteNetwork } from '../networks';
import type { DeviceKeyStore } from './device-keys';
import { logIn, type HubLogin, type Mail } from './hub-login';
import { openOwnHubs, type OwnHub } from './own-hubs';

const DAY_MS = 24 * 3600_000;
/** For each of a former hub's two steps. A pairing code that names it is good for as long. */
const KEEP_FORMER_MS = 30 * DAY_MS;
const KEEP_UNREACHABLE_MS = 60 * DAY_MS;
const FORMER_HEAD_START_MS = 5000;

interface MailboxOptions {
  network: ObyteNetwork;
  deviceKeys: DeviceKeyStore;
  /** The hub that the user chose. */
  url: string;
  /** All hubs in the network's settings. */
  listed: () => string[];
  /** Says whether the mail was from someone we know. The mail stays at the hub if this throws. */
  onMail: (mail: OpenedMail, via: { messageHash: string; atFormerHub: boolean }) => Promise<boolean>;
  /** Genuine mail from that key, sealed for a key that we no longer have. */
  onUnreadable: (senderPubkey: string, messageHash: string) => void;
  onLogin: () => void;
  /** `hubs` has changed, and with `left` its first. Called inside the transaction that records it. */
  onHubsChanged: (left?: OwnHub) => void;
}

/** This device's mailboxes at its hubs, while the wallet is open. */
export interface Mailbox {
  device: KeyPair;
  /** Where others are to write. The chosen hub comes first, from the moment that it has taken this device. */
  hubs: () => [string, ...string[]];
  /** By a hub's clock, since this computer's may be years off. Nothing while no hub is connected. */
  now: () => number | undefined;
  /** Resolves once others can write to this device at the chosen hub. */
  registered: () => Promise<void>;
  /** Runs `job` on the hub that a pairing code or a message names. */
  atHub: <Result>(name: string, job: (request: Request) => Promise<Result>) => Promise<Result>;
  close: () => void;
}

export function openMailbox(
  context: Pick<Context, 'db' | 'log' | 'scheduler'>,
  { network, deviceKeys, url, listed, ...listeners }: MailboxOptions,
): Mailbox {
  const ownHubs = openOwnHubs(context.db, network.id);
  const chosenName = hubName(url);
  const others = new Map<string, HubLogin>();
  const visiting = new Set<HubConnection>();
  let keys = deviceKeys.load();
  let closed = false;

  function assertOpen(): void {
    if (closed) throw new AppError('hub-closed', msg('obyte.error.closed'));
  }

  const hubs: Mailbox['hubs'] = () => ownHubs.named(url);
  const now: Mailbox['now'] = () =>
    [chosen, ...others.values()].map((login) => login.now()).find((time) => time !== undefined);

  async function receive(mail: Mail, hub: string): Promise<void> {
    assertOpen();
    const messageHash = mail.message_hash;
    let opened: OpenedMail;
    try {
      opened = openMail(mail, keys);
    } catch (error) {
      const sender = z.object({ pubkey: z.string() }).safeParse(mail.message).data;
      if (sender && errorCode(error) === 'unknown-key') listeners.onUnreadable(sender.pubkey, messageHash);
      return;
    }
    const atFormerHub = hub !== hubs()[0];
    const isKnown = await listeners.onMail(opened, { messageHash, atFormerHub });
    if (isKnown && atFormerHub && !closed) ownHubs.noteMail(hub, now());
  }

  function changeHubs(change: () => boolean): void {
    const [before] = ownHubs.inUse();
    context.db.transaction(
      () => change() && listeners.onHubsChanged(before?.name === hubs()[0] ? undefined : before),
    );
    for (const [name, login] of others) {
      if (ownHubs.inUse().some((hub) => hub.name === name)) continue;
      login.close();
      others.delete(name);
    }
  }

  function retireIfIdle(name: string, forMs: number): void {
    const time = now();
    if (time !== undefined) changeHubs(() => ownHubs.retireIfIdle(name, { now: time, forMs }));
  }

  /** Resolves once what waited there has been taken, or the hub is found to be away. */
  function collectAt({ name, url: formerUrl }: OwnHub): Promise<void> {
    return new Promise((resolve) => {
      function review(idleMs: number): void {
        resolve();
        retireIfIdle(name, idleMs);
      }
      const login = logIn(context, {
        network,
        url: formerUrl,
        keys: () => keys,
        onMail: (mail) => receive(mail, name),
        onCaughtUp: listeners.onLogin,
        onEmpty: () => review(KEEP_FORMER_MS),
        onLost: () => review(KEEP_UNREACHABLE_MS),
      });
      others.set(name, login);
    });
  }

  // What waits at a former hub was written before its sender heard of the move, so it is read first.
  const earlierMail = Promise.race([
    Promise.all(ownHubs.inUse().flatMap((hub) => (hub.name === chosenName ? [] : [collectAt(hub)]))),
    sleep(FORMER_HEAD_START_MS, undefined, { ref: false }),
  ]);

  const chosen = logIn(context, {
    network,
    url,
    keys: () => keys,
    onMail: (mail) => earlierMail.then(() => receive(mail, chosenName)),
    onRegistered: () => changeHubs(() => ownHubs.moveTo(url)),
    onCaughtUp: listeners.onLogin,
    onEmpty() {
      // Only with one box, and that empty: nothing waits under the key that a rotation drops.
      const rotated = others.size === 0 ? deviceKeys.rotateIfDue(keys) : keys;
      if (rotated === keys) return;
      keys = rotated;
      chosen.publish();
    },
  });

  return {
    device: keys.device,
    hubs,
    now,
    registered: chosen.registered,
    async atHub(name, job) {
      assertOpen();
      const login = name === chosenName ? chosen : others.get(name);
      if (login) return job(login.request);
      // A hub that only someone else names is only ever reached over TLS.
      const typed = listed().find((each) => hubName(each) === name) ?? ownHubs.urlOf(name);
      const visit = connectHub({ url: typed ?? parseHubUrl(`wss://${name}`), network });
      visiting.add(visit);
      try {
        return await job(visit.request);
      } finally {
        visit.close();
        visiting.delete(visit);
      }
    },
    close() {
      closed = true;
      for (const each of [chosen, ...others.values(), ...visiting]) each.close();
    },
  };
}
