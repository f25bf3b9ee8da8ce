import type { Work } from '../../../shared/contract/content';
import type { Asset } from '../../../shared/contract/networks';
import type { Refusal, RequestView } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { linksErrors } from '../../../shared/text/errors/links';
import type { Context } from '../../context';
import { HOUR } from '../durations';

export const MAX_WAITING_PER_LINK = 20;
export const MAX_AN_HOUR_PER_LINK = 60;

/** Stored as JSON. */
export interface Request extends Pick<RequestView, 'id' | 'linkId' | 'direction' | 'kind' | 'state'> {
  /** The envelope's, which the answer repeats. */
  identifier: string;
  scope: string;
  networkId?: string;
  asset?: Asset;
  amount?: string;
  /** Who is to be paid or called; or, for an account request, the answer. */
  address?: string;
  data?: string;
  memo?: string;
  work?: Work;
  feeLimit?: string;
  feePrice?: string;
  refusal?: Refusal;
  problem?: string;
  transactionId?: string;
  createdAt: number;
  expiresAt: number;
  /** Of the answer: the last one sent, or the last one heard. The first answer has none. */
  revision?: number;
  /** For theirs: when they asked by their own clock, if they said. */
  askedAt?: number;
  /** For theirs: what they were last told, and whether that is out of date. */
  told?: string;
  answerDue?: boolean;
  /** For ours. */
  delivered?: boolean;
  askedAtHeight?: number;
  answeredAt?: number;
}

type Direction = Request['direction'];

export interface RequestStore {
  add(request: Request): void;
  find(id: string): Request | undefined;
  get(id: string): Request;
  change(id: string, changes: Partial<Request>): Request;
  byIdentifier(linkId: string, direction: Direction, identifier: string): Request[];
  /** Those that still need something done. */
  open(direction: Direction): Request[];
  newest(limit: number, linkId?: string): Request[];
  /** Whether one more would pass the link's limits. */
  isFull(linkId: string, direction: Direction): boolean;
}

const isOpen = ({ state, answerDue }: Request): boolean =>
  state === 'waiting' || state === 'pending' || answerDue === true;

export function openRequestStore({ db, events }: Context): RequestStore {
  const select = (where: string, values: (string | number)[]): Request[] =>
    db
      .all<{ record: string }>(`SELECT record FROM link_requests ${where}`, values)
      .map(({ record }) => JSON.parse(record) as Request);
  const find = (id: string): Request | undefined => select('WHERE id = ?', [id])[0];
  const open = (direction: Direction): Request[] => select('WHERE open AND direction = ?', [direction]);

  function get(id: string): Request {
    const request = find(id);
    if (request) return request;
    throw new AppError('unknown-request', linksErrors.noSuchRequest);
  }

  return {
    find,
    get,
    open,
    add(request) {
      const { id, linkId, direction, kind, identifier, createdAt } = request;
      const columns = [
        id,
        linkId,
        direction,
        kind,
        identifier,
        isOpen(request),
        createdAt,
        JSON.stringify(request),
      ];
      db.run('INSERT INTO link_requests VALUES (?, ?, ?, ?, ?, ?, ?, ?)', columns);
      events.emit('requests.changed');
    },
    change(id, changes) {
      const request = { ...get(id), ...changes };
      const update = 'UPDATE link_requests SET open = ?, record = ? WHERE id = ?';
      db.run(update, [isOpen(request), JSON.stringify(request), id]);
      events.emit('requests.changed');
      return request;
    },
    byIdentifier: (linkId, direction, identifier) =>
      select('WHERE link_id = ? AND direction = ? AND identifier = ?', [linkId, direction, identifier]),
    newest: (limit, linkId) =>
      linkId === undefined
        ? select('ORDER BY created_at DESC, rowid DESC LIMIT ?', [limit])
        : select('WHERE link_id = ? ORDER BY created_at DESC, rowid DESC LIMIT ?', [linkId, limit]),
    isFull(linkId, direction) {
      const waiting = open(direction).filter(
        (request) => request.linkId === linkId && request.state === 'waiting',
      );
      const where = 'WHERE link_id = ? AND created_at > ? AND +direction = ?';
      const recent = select(where, [linkId, Date.now() - HOUR, direction]);
      return waiting.length >= MAX_WAITING_PER_LINK || recent.length >= MAX_AN_HOUR_PER_LINK;
    },
  };
}
