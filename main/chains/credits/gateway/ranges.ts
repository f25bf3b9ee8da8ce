import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { NODE_PAGE_CAP } from '../limits';

const MAX_RANGE_BLOCKS = 10_000;

export interface Bounds {
  BeginSequence: number;
  EndSequence: number;
}

/** The blocks that a gateway takes these bounds to mean, before its cap. */
export function sequencesOf({ BeginSequence, EndSequence }: Bounds): number[] {
  const begin = BeginSequence || EndSequence;
  const end = EndSequence || BeginSequence;
  const length = Math.max(Math.abs(end - begin), 1);
  if (length > MAX_RANGE_BLOCKS)
    throw new AppError('range-too-long', msg('credits.error.tooManyBlocks', { max: MAX_RANGE_BLOCKS }));
  return Array.from({ length }, (_, index) => begin + Math.sign(end - begin) * index);
}

/** Requests that each stay within the cap and together cover the range. A short range stays as it was given. */
export function splitRange(bounds: Bounds): Bounds[] {
  const begins = sequencesOf(bounds).filter((_, index) => index % NODE_PAGE_CAP === 0);
  if (begins.length === 1) return [{ BeginSequence: bounds.BeginSequence, EndSequence: bounds.EndSequence }];
  return begins.map((begin, index) => ({
    BeginSequence: begin,
    EndSequence: begins[index + 1] ?? bounds.EndSequence,
  }));
}
