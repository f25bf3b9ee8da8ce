import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import type { Vault } from '../../vault/vault';
import { HOUR } from '../durations';
import type { LinkStore } from '../link-store';
import { readFirstFormat } from './first-format';
import { isOpen } from './state/progress';
import { Request } from './state/request';
import { transition, type EventFor } from './state/transition';

export const MAX_WAITING_PER_LINK = 20;
export const MAX_AN_HOUR_PER_LINK = 60;
/** How far back to look among requests that are over. */
export const RECENT_REQUESTS = 200;

type Direction = Request['direction'];
type Of<Which extends Direction> = Extract<Request, { direction: Which }>;

/** Reading changes nothing. A stored request changes only through `apply`. */
export interface RequestStore {
  /** `envelope` is the one that carried it, kept for any copy of either wallet that lacks the request. */
  add(request: Request, envelope: Uint8Array): void;
  /** Applies the events to the request as it is stored now. */
  apply<Which extends Request>(request: Which, ...events: EventFor<Which>[]): Which;
  /** Called inside the transaction that stores a new or a changed request. */
  onChange(listener: (request: Request, before: Request | undefined) => void): void;
  find(id: string): Request | undefined;
  get(id: string): Request;
  byIdentifier<Which extends Direction>(linkId: string, direction: Which, identifier: string): Of<Which>[];
  /** Those that still need something done. */
  open<Which extends Direction>(direction: Which): Of<Which>[];
  /** In the order in which they were stored, which no clock can upset. */
  newest(limit: number, linkId?: string): Request[];
  unanswered(): Request[];
  hasEnvelope(id: string): boolean;
  envelopeOf(id: string): Uint8Array | undefined;
  keepEnvelope(id: string, envelope: Uint8Array): void;
  /** Whether as many wait as may. */
  hasMaxWaiting(linkId: string, direction: Direction): boolean;
  /** Whether one more would pass either of the link's limits. */
  isFull(linkId: string, direction: Direction): boolean;
}

interface Uses {
  links: Pick<LinkStore, 'find'>;
  vault: Pick<Vault, 'restoredAt'>;
}

export function openRequestStore(
  { db, events, log }: Pick<Context, 'db' | 'events' | 'log'>,
  { links, vault }: Uses,
): RequestStore {
  const listeners: Parameters<RequestStore['onChange']>[0][] = [];

  function parse({ record }: { record: string }): Request[] {
    try {
      const stored: unknown = JSON.parse(record);
      return [Request.safeParse(stored).data ?? readFirstFormat(stored, vault.restoredAt())];
    } catch (error) {
      // One damaged record must not hide the others.
      log.error('A stored request cannot be read', error);
      return [];
    }
  }

  const select = (where: string, values: (string | number)[] = []): Request[] =>
    db.all<{ record: string }>(`SELECT record FROM link_requests ${where}`, values).flatMap(parse);

  /** A request cannot be shown or answered while its link cannot be read. */
  function withLink<Which extends Request>(found: Which[]): Which[] {
    const readable = [...new Set(found.map(({ linkId }) => linkId))].filter((id) => links.find(id));
    return found.filter(({ linkId }) => readable.includes(linkId));
  }

  const selectOf = <Which extends Direction>(
    direction: Which,
    where: string,
    values: string[] = [],
  ): Of<Which>[] =>
    select(`WHERE direction = ? AND ${where}`, [direction, ...values]).filter(
      (request): request is Of<Which> => request.direction === direction,
    );

  const find = (id: string): Request | undefined => select('WHERE id = ?', [id])[0];

  function get(id: string): Request {
    const request = find(id);
    if (request) return request;
    throw new AppError('unknown-request', msg('requests.error.noSuchRequest'));
  }

  const hasMaxWaiting = (linkId: string, direction: Direction): boolean =>
    selectOf(direction, 'open AND link_id = ?', [linkId]).filter(({ status }) => status.state === 'waiting')
      .length >= MAX_WAITING_PER_LINK;

  function write(request: Request, before: Request | undefined, run: () => void): void {
    db.transaction(() => {
      run();
      for (const listener of listeners) listener(request, before);
    });
    events.emit('requests.changed');
  }

  return {
    find,
    get,
    open: (direction) => withLink(selectOf(direction, 'open')),
    onChange: (listener) => listeners.push(listener),
    add(request, envelope) {
      const { id, linkId, direction, terms, identifier, createdAt } = request;
      const keys = [id, linkId, direction, terms.kind, identifier];
      write(request, undefined, () =>
        db.run('INSERT INTO link_requests VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)', [
          ...keys,
          isOpen(request),
          createdAt,
          JSON.stringify(request),
          envelope,
        ]),
      );
    },
    apply<Which extends Request>({ id }: Which, ...happened: EventFor<Which>[]): Which {
      // A request never changes its direction.
      const before = get(id) as Which;
      const request = happened.reduce((each, event) => transition(each, event), before);
      const record = JSON.stringify(Request.parse(request));
      const update = 'UPDATE link_requests SET open = ?, record = ? WHERE id = ?';
      if (record !== JSON.stringify(before))
        write(request, before, () => db.run(update, [isOpen(request), record, id]));
      return request;
    },
    byIdentifier: (linkId, direction, identifier) =>
      selectOf(direction, 'link_id = ? AND identifier = ?', [linkId, identifier]),
    newest: (limit, linkId) =>
      withLink(
        linkId === undefined
          ? select('ORDER BY rowid DESC LIMIT ?', [limit])
          : select('WHERE link_id = ? ORDER BY rowid DESC LIMIT ?', [linkId, limit]),
      ),
    unanswered: () =>
      select(
        "WHERE coalesce(record ->> '$.status.state', record ->> 'state') IN ('waiting', 'lapsed', 'expired')",
      ),
    hasEnvelope: (id) => !!db.get('SELECT 1 FROM link_requests WHERE id = ? AND length(envelope) > 0', [id]),
    envelopeOf: (id) =>
      db.get<{ envelope: Uint8Array | null }>('SELECT envelope FROM link_requests WHERE id = ?', [id])
        ?.envelope ?? undefined,
    keepEnvelope: (id, envelope) =>
      db.run('UPDATE link_requests SET envelope = ? WHERE id = ?', [envelope, id]),
    hasMaxWaiting,
    isFull(linkId, direction) {
      const where = 'WHERE link_id = ? AND created_at BETWEEN ? AND ? AND +direction = ?';
      const recent = select(where, [linkId, Date.now() - HOUR, Date.now(), direction]);
      return hasMaxWaiting(linkId, direction) || recent.length >= MAX_AN_HOUR_PER_LINK;
    },
  };
}
