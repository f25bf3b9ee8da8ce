import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import { Link, parseLink, type LinkDetails } from './link';

/** A link that cannot be read is passed over, and stays on disk. */
export interface LinkStore {
  all(): Link[];
  find(id: string): Link | undefined;
  get(id: string): Link;
  /** Throws unless both sides have accepted, and neither has left. */
  getLinked(id: string): Link;
  byOwnKey(key: string): Link | undefined;
  save(link: Link): Link;
  /** Leaves its state as it is. */
  change(id: string, changes: Partial<LinkDetails>): Link;
  remove(id: string): void;
}

interface Row {
  id: string;
  record: string;
}

export function openLinkStore({ db, events, log }: Pick<Context, 'db' | 'events' | 'log'>): LinkStore {
  const reportedAsDamaged = new Set<string>();

  function parse({ id, record }: Row): Link[] {
    try {
      return [parseLink(JSON.parse(record))];
    } catch (error) {
      if (!reportedAsDamaged.has(id)) log.error('A stored link cannot be read', error);
      reportedAsDamaged.add(id);
      return [];
    }
  }

  const select = (where: string, values: string[]): Link[] =>
    db.all<Row>(`SELECT id, record FROM links ${where}`, values).flatMap(parse);
  const find = (id: string): Link | undefined => select('WHERE id = ?', [id])[0];

  function get(id: string): Link {
    const link = find(id);
    if (link) return link;
    throw new AppError('unknown-link', msg('links.error.noSuchLink'));
  }

  function save(given: Link): Link {
    // Parsing drops what belonged to the state before.
    const link = Link.parse(given);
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
      if (link.state === 'linked') return link;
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
