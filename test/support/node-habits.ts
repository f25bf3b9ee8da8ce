export interface Request {
  method: string;
  params: ReturnType<typeof JSON.parse>[];
}

export interface Throttle {
  status: number;
  /** Without one, the body is a web page. */
  error?: { code?: number; message: string };
  retryAfter?: number;
}

/** What free public nodes are reported to do. A test may change any of it as it goes. */
export interface Habits {
  /** Logs of older blocks get HTTP 403 and -32602. */
  logsKept?: number;
  /** The most blocks in one `eth_getLogs`. */
  logsRange?: number;
  /** Balances and nonces of older blocks are pruned. */
  statesKept?: number;
  /** No transaction or receipt in a block is found by its id. */
  noIndex?: boolean;
  /** Methods that it does not offer. */
  without?: string[];
  /** How many blocks behind the node is that gets this request. */
  behind?: (request: Request) => number;
  throttle?: (request: Request) => Throttle | undefined | false;
}

const STATE = /^eth_(getBalance|getTransactionCount|getCode|call)$/;
const BY_ID = /^eth_getTransaction(ByHash|Receipt)$/;
const hex = (number: number) => `0x${number.toString(16)}`;
const failure = (code: number, message: string, status = 200) => ({ status, error: { code, message } });

async function askAnvil(url: string, { method, params }: Request) {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  const reply = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  return reply.json();
}

/** The reply of a node with these habits, made from what a real anvil says. */
export async function answerAs(habits: Habits, anvil: string, request: Request) {
  const { logsKept = Infinity, logsRange = Infinity, statesKept = Infinity } = habits;
  const { method, params } = request;
  const ask = (changed = params) => askAnvil(anvil, { method, params: changed });
  const behind = habits.behind?.(request) ?? 0;
  const head = Number((await askAnvil(anvil, { method: 'eth_blockNumber', params: [] })).result) - behind;
  const heightOf = (tag: string) => (tag.startsWith('0x') ? Number(tag) : head);

  if (habits.without?.includes(method)) return failure(-32601, 'the method does not exist');
  if (method === 'eth_blockNumber') return { result: hex(head) };
  if (method === 'eth_getLogs') {
    const [from, to] = [heightOf(params[0].fromBlock), heightOf(params[0].toBlock)];
    if (head - from > logsKept) return failure(-32602, 'Archive requests require a personal token.', 403);
    if (to - from >= logsRange) return failure(-32005, `range is limited to ${logsRange} blocks`);
    // Like anvil itself, it stops at its own head without a word.
    return from > head ? { result: [] } : ask([{ ...params[0], toBlock: hex(Math.min(to, head)) }]);
  }
  if (STATE.test(method)) {
    const height = heightOf(params[1]);
    if (height > head) return failure(-32000, 'header not found');
    if (head - height > statesKept) return failure(-32000, 'missing trie node');
    return ask(behind > 0 ? [params[0], hex(height)] : params);
  }
  if (/^eth_getBlock(ByNumber|Receipts)$/.test(method))
    return heightOf(params[0]) > head
      ? { result: null }
      : ask([hex(heightOf(params[0])), ...params.slice(1)]);
  const reply = await ask();
  const block = BY_ID.test(method) && reply.result?.blockNumber;
  return block && (habits.noIndex || Number(block) > head) ? { result: null } : reply;
}
