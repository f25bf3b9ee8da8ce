import { NodeLacksData, unlessFailing } from '../rpc/node-errors';

/** In blocks. Free nodes cap a range at anything from 10 up. */
const WIDTHS = [10, 50, 250, 2000];
const MAX_REQUESTS = 40;

export interface Progress {
  /** The newest block that is still unread: one below the range if it was all read. */
  unreadTo: number;
  /** The reading stopped because the node would not go on, and not merely to save data. */
  isStuck: boolean;
}

interface RangeReader {
  from: number;
  to: number;
  /** Begins with a narrow range and widens it, so that a node that refuses again is asked only once. */
  wasRefused: boolean;
  /** Returns true to stop. */
  read: (from: number, to: number) => Promise<boolean | void>;
}

/** Goes through a range of blocks newest first, in pieces as wide as the node allows. */
export async function readNewestFirst({ from, to, wasRefused, read }: RangeReader): Promise<Progress> {
  let widths = WIDTHS;
  let width = wasRefused ? Math.min(...widths) : Math.max(...widths);
  let unreadTo = to;
  for (let asked = 0; unreadTo >= from && asked < MAX_REQUESTS; asked++) {
    const first = Math.max(unreadTo - width + 1, from);
    const result = await unlessFailing(
      read(first, unreadTo).then(
        (stop) => (stop ? 'stop' : 'read'),
        (error: unknown) => {
          if (error instanceof NodeLacksData) return 'refused';
          throw error;
        },
      ),
    );
    if (result === 'refused') widths = widths.filter((narrower) => narrower <= unreadTo - first);
    else if (result) unreadTo = first - 1;
    if (!result || widths.length === 0) return { unreadTo, isStuck: true };
    if (result === 'stop') break;
    width = widths.find((wider) => wider > width) ?? Math.max(...widths);
  }
  return { unreadTo, isStuck: false };
}
