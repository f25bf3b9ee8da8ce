import type { LinkView } from '../../shared/contract/links';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Channels } from '../peers/channels';
import type { Route } from './carrier';

export type Ending =
  'we-declined' | 'they-declined' | 'id-mismatch' | 'timed-out' | 'we-unlinked' | 'they-unlinked';

/** Stored as JSON. It holds no secret: the private key follows from the recovery words and `keyId`. */
export interface Link {
  id: string;
  name: string;
  origin: LinkView['origin'];
  service: string;
  keyId: string;
  ownKey: string;
  /** Unknown until someone answers our invitation. */
  peerKey?: string;
  /** The pairing URL's id and key. A service may name another key once it has accepted. */
  invitation?: { id: string; key: string; url?: string; returnTo?: string };
  /** The identifier of their LINK, which our answer repeats. */
  linkIdentifier?: string;
  code?: string;
  satchel: boolean;
  /** Where the other wallet has been met, in the order of first meeting. See `Meetings` for `proven`. */
  devices: { id: string; proven?: boolean }[];
  /** That this device holds our side of the link. */
  proof?: { deviceId: string; signature: string };
  weAccepted: boolean;
  theyAccepted: boolean;
  /** It ends unless both have accepted by then. */
  answerBy: number;
  linkedAt?: number;
  ending?: Ending;
  /** It came out of a backup, and the other side has not been told where this wallet is now. */
  moved?: boolean;
  /** It came out of a backup. */
  restored?: boolean;
  conversationId?: string;
  mayAskForCalls: boolean;
  accountIds: string[];
  ourRoutes: Route[];
  ourRoutesRevision?: number;
  theirRoutes: Route[];
  theirRoutesRevision?: number;
}

export function stateOf(link: Link): LinkView['state'] {
  if (link.ending) return 'ended';
  if (!link.peerKey) return 'invited';
  if (!link.weAccepted) return 'asking';
  return link.theyAccepted ? 'linked' : 'waiting';
}

export const isPending = (link: Link): boolean => !['linked', 'ended'].includes(stateOf(link));

const MAX_DEVICES = 8;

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

export interface LinkStore {
  all(): Link[];
  find(id: string): Link | undefined;
  get(id: string): Link;
  /** Throws unless both sides have accepted, and neither has left. */
  getLinked(id: string): Link;
  byOwnKey(key: string): Link | undefined;
  save(link: Link): Link;
  change(id: string, changes: Partial<Link>): Link;
  remove(id: string): void;
}

export function openLinkStore({ db, events }: Context): LinkStore {
  const select = (where: string, values: string[]): Link[] =>
    db
      .all<{ record: string }>(`SELECT record FROM links ${where}`, values)
      .map(({ record }) => JSON.parse(record) as Link);
  const find = (id: string): Link | undefined => select('WHERE id = ?', [id])[0];

  function get(id: string): Link {
    const link = find(id);
    if (link) return link;
    throw new AppError('unknown-link', msg('links.error.noSuchLink'));
  }

  function save(link: Link): Link {
    const upsert =
      'INSERT INTO links VALUES (?, ?, ?) ON CONFLICT (id) DO UPDATE SET record = excluded.record';
    db.run(upsert, [link.id, link.ownKey, JSON.stringify(link)]);
    events.emit('links.changed');
    return link;
  }

  return {
    all: () => select('ORDER BY rowid', []),
    find,
    get,
    getLinked(id) {
      const link = get(id);
      if (stateOf(link) === 'linked') return link;
      throw new AppError('not-linked', msg('links.error.notLinked'));
    },
    byOwnKey: (key) => select('WHERE own_key = ?', [key])[0],
    save,
    change: (id, changes) => save({ ...get(id), ...changes }),
    remove(id) {
      db.run('DELETE FROM links WHERE id = ?', [id]);
      events.emit('links.changed');
    },
  };
}
