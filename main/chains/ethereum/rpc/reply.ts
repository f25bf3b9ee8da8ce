import { z } from 'zod';

const MAX_MESSAGE_LENGTH = 500;

/** The calls to which "no" is an answer. To any other, an error says only that this server will not tell. */
const REFUSABLE = /^eth_(call|estimateGas|send\w+|maxPriorityFeePerGas)$/;
const REVERTED = /revert/i;
const BUSY_CODES = [429, -32005, -32007, -32016, -32029, -32090];
const BUSY =
  /\brate\b|rate.?limit|too many requests|request limit|throttl|quota|capacity|credits|busy|overload|time[d ]*out|upstream|try again|temporar/i;
const RANGE_TOO_WIDE = /range|results|blocks|response size/i;
const NO_SUCH_STATE = /(header|block) not found|unknown block|missing trie node|BlockOutOfRange|pruned/i;
const INVALID_PARAMS = -32602;

const Failure = z.object({ code: z.number().catch(0), message: z.string().catch('') });
const Envelope = z.object({ result: z.unknown().optional(), error: z.unknown().optional() });

interface RawReply {
  status: number;
  retryAfter?: string;
  body: string;
}

export type Reply =
  | { kind: 'result'; result: unknown }
  /** The server understood, and says no: a call reverts, a transaction is not taken. */
  | { kind: 'refused'; nodeMessage: string }
  /** The server will not answer anything for now. `seconds` is how long it asks us to wait. */
  | { kind: 'busy'; seconds: number }
  /** The server does not have or hand out what was asked for: too old, too new or too much. */
  | { kind: 'lacking' | 'too-large' | 'unusable' };

function readEnvelope(body: string): z.infer<typeof Envelope> {
  try {
    return Envelope.parse(JSON.parse(body));
  } catch {
    return {};
  }
}

/** Says what a server meant. The HTTP status comes first, since a throttle carries any JSON-RPC code, or none. */
export function readReply(method: string, { status, retryAfter = '', body }: RawReply): Reply {
  const { result, error } = readEnvelope(body);
  const { code, message } = Failure.catch({ code: 0, message: '' }).parse(error);
  const nodeMessage = message.slice(0, MAX_MESSAGE_LENGTH);
  const refusable = REFUSABLE.test(method);
  // A date in `Retry-After` would have to be compared with this computer's clock.
  const busy = { kind: 'busy', seconds: /^\d{1,9}$/.test(retryAfter) ? Number(retryAfter) : 0 } as const;

  // This is how free nodes keep old blocks for paying customers, while they answer everything else.
  if (status === 403 && code === INVALID_PARAMS && !BUSY.test(nodeMessage))
    return /^eth_get/.test(method) ? { kind: 'lacking' } : busy;
  if (status === 403 || status === 429 || status >= 500) return busy;
  if (![200, 400, 413].includes(status)) return { kind: 'unusable' };
  if (!error)
    return status === 200 && result !== undefined ? { kind: 'result', result } : { kind: 'unusable' };
  // A contract chooses the words of its own failure.
  if (refusable && REVERTED.test(nodeMessage)) return { kind: 'refused', nodeMessage };
  if (method === 'eth_getLogs' && RANGE_TOO_WIDE.test(nodeMessage)) return { kind: 'lacking' };
  if (BUSY_CODES.includes(code) || BUSY.test(nodeMessage)) return busy;
  return refusable && !NO_SUCH_STATE.test(nodeMessage)
    ? { kind: 'refused', nodeMessage }
    : { kind: 'lacking' };
}
