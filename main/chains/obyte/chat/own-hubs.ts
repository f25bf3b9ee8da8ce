import type { Database } from '../../../storage/database';
import { MAX_HUBS } from '../codec/sender-info';
import { hubName } from '../networks';

export interface OwnHub {
  name: string;
  url: string;
  /** A `leaving` hub is no longer named to others, but still visited for those who have not heard yet. */
  role: 'home' | 'former' | 'leaving' | 'retired';
}

/** The hubs at which this device has had its mailbox. A hub forwards nothing, so one that was left is still visited. */
export interface OwnHubs {
  /** Where mail is collected, newest first. */
  inUse: () => OwnHub[];
  /** Where others are told to write, the home first. Before any hub has taken this device, that is `chosenUrl`. */
  named: (chosenUrl: string) => [string, ...string[]];
  /** As the user typed it, also for a hub that is no longer in use. */
  urlOf: (name: string) => string | undefined;
  /** False if it was the home already. */
  moveTo: (url: string) => boolean;
  /** Starts the days of a former hub anew. */
  noteMail: (name: string, now: number | undefined) => void;
  /** Takes a hub that has had no mail for that long one step towards `retired`. Returns whether it did. */
  retireIfIdle: (name: string, idle: { now: number; forMs: number }) => boolean;
  /** For a device from before hubs were recorded, so that a change before its next login loses nothing. */
  adopt: (url: string) => void;
}

export function openOwnHubs(db: Database, networkId: string): OwnHubs {
  const inUse: OwnHubs['inUse'] = () =>
    db.all(
      "SELECT name, url, role FROM obyte_hubs WHERE network_id = ? AND role != 'retired' ORDER BY id DESC",
      [networkId],
    );
  const find = (name: string): { url: string; role: string; mailAt: number | null } | undefined =>
    db.get('SELECT url, role, mail_at AS mailAt FROM obyte_hubs WHERE network_id = ? AND name = ?', [
      networkId,
      name,
    ]);

  function add(url: string, role: 'home' | 'former'): void {
    const insert = 'INSERT OR REPLACE INTO obyte_hubs (network_id, name, url, role) VALUES (?, ?, ?, ?)';
    db.run(insert, [networkId, hubName(url), url, role]);
  }

  function setRole(name: string, role: OwnHub['role']): void {
    db.run('UPDATE obyte_hubs SET role = ? WHERE network_id = ? AND name = ?', [role, networkId, name]);
  }

  function noteMail(name: string, now: number | undefined): void {
    const update = "UPDATE obyte_hubs SET mail_at = ? WHERE network_id = ? AND name = ? AND role != 'home'";
    db.run(update, [now ?? null, networkId, name]);
  }

  return {
    inUse,
    noteMail,
    named(chosenUrl) {
      const names = inUse().flatMap(({ name, role }) => (role === 'leaving' ? [] : [name]));
      const [home = hubName(chosenUrl), ...former] = names;
      return [home, ...former];
    },
    urlOf: (name) => find(name)?.url,
    moveTo(url) {
      const earlier = find(hubName(url));
      if (earlier?.role === 'home' && earlier.url === url) return false;
      db.run("UPDATE obyte_hubs SET role = 'former' WHERE network_id = ? AND role = 'home'", [networkId]);
      add(url, 'home');
      for (const { name } of inUse().slice(MAX_HUBS)) setRole(name, 'retired');
      return true;
    },
    retireIfIdle(name, { now, forMs }) {
      const hub = find(name);
      if (!hub || hub.role === 'retired' || inUse()[0]?.name === name) return false;
      if (hub.mailAt === null) noteMail(name, now);
      if (now - (hub.mailAt ?? now) < forMs) return false;
      setRole(name, hub.role === 'former' ? 'leaving' : 'retired');
      noteMail(name, now);
      return true;
    },
    adopt(url) {
      const hasContacts = db.get('SELECT 1 FROM obyte_contacts WHERE network_id = ? LIMIT 1', [networkId]);
      if (hasContacts && inUse().length === 0) add(url, 'former');
    },
  };
}
