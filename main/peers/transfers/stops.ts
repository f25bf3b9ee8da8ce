import { AppError } from '../../../shared/errors';
import { msg, type Code } from '../../../shared/messages/message';
import type { StoppedState } from './transfer-record';

type WithoutPrefix<Each> = Each extends `stops.${infer Rest}` ? Rest : never;

/** Why a transfer stopped. In a code, "there" is the other device. */
export type StopCode = WithoutPrefix<Code>;

/** The error that stops a transfer for a reason that every protocol has. */
export function stop(code: StopCode, cause?: unknown): AppError {
  return new AppError(code, msg(`stops.${code}`), { cause });
}

const INTERRUPTIONS = ['closed', 'device-away', 'connection-lost', 'no-answer', 'stalled', 'stale-part'];

export function stateAfter(code: string, resumable: boolean): StoppedState {
  if (code === 'declined' || code === 'declined-here') return 'declined';
  if (code === 'cancelled' || code === 'cancelled-there' || code === 'blocked') return 'cancelled';
  return resumable && INTERRUPTIONS.includes(code) ? 'interrupted' : 'failed';
}
