import { createHash } from 'node:crypto';
import { createServer as createHttpServer, type RequestListener } from 'node:http';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import thrift from 'thrift';

const { Thrift, TBinaryProtocol, TBufferedTransport, Int64 } = thrift;
const { Type, MessageType } = Thrift;

type Shape = string | [Shape] | { [name: string]: [id: number, shape: Shape] };

const Status: Shape = { code: [1, 'BYTE'], message: [2, 'text'] };
const Amount: Shape = { integral: [1, 'I32'], fraction: [2, 'I64'] };
const Pool: Shape = {
  hash: [1, 'hex'],
  prevHash: [2, 'hex'],
  time: [3, 'I64'],
  transactionsCount: [4, 'I32'],
  poolNumber: [5, 'I64'],
  writer: [6, 'hex'],
  totalFee: [7, Amount],
  confidants: [8, ['hex']],
  realTrusted: [9, 'I64'],
  numberTrusted: [10, 'BYTE'],
  blockReward: [11, [Amount]],
};
const Transaction: Shape = {
  source: [2, 'hex'],
  target: [3, 'hex'],
  amount: [4, Amount],
  fee: [9, { commission: [1, 'I16'] }],
  timeCreation: [10, 'I64'],
  userFields: [11, 'hex'],
  type: [12, 'I32'],
};
const PoolList: Shape = { status: [1, Status], result: [2, 'BOOL'], count: [3, 'I32'], pools: [4, [Pool]] };
const RESULTS: Record<string, Shape> = {
  PoolListGet: PoolList,
  PoolListGetStable: PoolList,
  PoolInfoGet: { status: [1, Status], isFound: [2, 'BOOL'], pool: [3, Pool] },
  PoolTransactionsGet: {
    status: [1, Status],
    transactions: [2, [{ id: [1, { poolSeq: [1, 'I64'], index: [2, 'I32'] }], trxn: [2, Transaction] }]],
  },
  WalletBalanceGet: { status: [1, Status], balance: [2, Amount] },
  SyncStateGet: { status: [1, Status], currRound: [2, 'I64'], lastBlock: [3, 'I64'] },
};
const POOL_LIST_OF_2018: Shape = { status: [1, Status], result: [2, 'BOOL'], pools: [3, [Pool]] };

function typeOf(shape: Shape) {
  if (typeof shape !== 'string') return Array.isArray(shape) ? Type.LIST : Type.STRUCT;
  return Type[shape] ?? Type.STRING;
}

function write(output, shape: Shape, value) {
  if (shape === 'hex') output.writeBinary(Buffer.from(value, 'hex'));
  else if (shape === 'text') output.writeString(value);
  else if (shape === 'I64') output.writeI64(new Int64(BigInt.asUintN(64, BigInt(value)).toString(16)));
  else if (typeof shape === 'string') output[`write${shape[0]}${shape.slice(1).toLowerCase()}`](value);
  else if (Array.isArray(shape)) {
    output.writeListBegin(typeOf(shape[0]), value.length);
    for (const item of value) write(output, shape[0], item);
  } else {
    for (const [name, [id, field]] of Object.entries(shape)) {
      if (value[name] === undefined) continue;
      output.writeFieldBegin(name, typeOf(field), id);
      write(output, field, value[name]);
    }
    output.writeFieldStop();
  }
}

/** A reply as Apache's own library encodes it. Without a result, the exception for an unknown method. */
export function encodeReply(method: string, sequenceId: number, result?: object) {
  let bytes = Buffer.alloc(0);
  const output = new TBinaryProtocol(new TBufferedTransport(undefined, (flushed) => (bytes = flushed)));
  output.writeMessageBegin(method, result ? MessageType.REPLY : MessageType.EXCEPTION, sequenceId);
  if (result) {
    const shape = method === 'PoolListGet' && !('count' in result) ? POOL_LIST_OF_2018 : RESULTS[method];
    write(output, { result: [0, shape] }, { result });
  } else {
    write(
      output,
      { message: [1, 'text'], type: [2, 'I32'] },
      { message: `Unknown function ${method}`, type: 1 },
    );
  }
  output.flush();
  return bytes;
}

function decodeCall(bytes: Buffer) {
  let transport;
  TBufferedTransport.receiver((received) => (transport = received))(bytes);
  const input = new TBinaryProtocol(transport);
  const { fname: method, rseqid: sequenceId } = input.readMessageBegin();
  const args = [];
  for (let field = input.readFieldBegin(); field.ftype !== Type.STOP; field = input.readFieldBegin())
    args.push(field.ftype === Type.I64 ? input.readI64().toNumber() : input.readBinary().toString('hex'));
  return { method, sequenceId, args };
}

async function listen(server: Server) {
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => sockets.add(socket.on('error', () => undefined)));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { address, url: `http://${address}`, close };
}

/** A TCP server that hands `answer` each request. */
export const startSocketServer = (answer: (request: Buffer, socket: Socket) => unknown) =>
  listen(
    createServer({ noDelay: true }, (socket) => socket.on('data', (request) => answer(request, socket))),
  );

/** An HTTP server that hands `answer` each request's body. */
export const startHttpServer = (
  answer: (body: string, ...exchange: Parameters<RequestListener>) => unknown,
) =>
  listen(
    createHttpServer(async (request, response) =>
      answer(Buffer.concat(await request.toArray()).toString(), request, response),
    ),
  );

export const hashOf = (sequence: number) => createHash('sha256').update(`block ${sequence}`).digest('hex');
export const timeOf = (sequence: number) => 1_584_442_257_326 + sequence * 1300;
const PAYER = '599666891407a154faf59fb65ad3ae5944df85c596d483d0249952daac714e29';
const PAYEE = '00538812cfe0a4c3369cccff5a83a9292fa380eb461fa2b9cceedffd0f73e586';
export const BUSY_BLOCK = { sequence: 7, transactions: 30 };

/** A node with a made-up chain. One of 2018 knows only PoolListGet; `growth` blocks arrive after each call. */
export async function startCreditsNode({ height = 300, growth = 0, year = 2020 } = {}) {
  const calls: string[] = [];
  const status = { code: 0, message: '' };
  const countOf = (sequence: number) => (sequence === BUSY_BLOCK.sequence ? BUSY_BLOCK.transactions : 0);
  const pool = (sequence: number) => ({
    hash: hashOf(sequence),
    prevHash: sequence > 0 ? hashOf(sequence - 1) : '',
    time: timeOf(sequence),
    transactionsCount: countOf(sequence),
    poolNumber: sequence,
    ...(year > 2018 && { writer: PAYER, totalFee: { integral: 0, fraction: 0 }, confidants: [PAYER, PAYEE] }),
  });
  const poolsFrom = (top: number, limit: number) =>
    Array.from({ length: top > height ? 0 : Math.min(limit, 100, top + 1) }, (_, index) => pool(top - index));
  const transaction = (poolSeq: number, index: number) => ({
    id: { poolSeq, index },
    trxn: {
      source: PAYER,
      target: PAYEE,
      amount: { integral: index, fraction: 500000000000000001n },
      fee: { commission: 17279 },
      timeCreation: timeOf(poolSeq),
      type: 0,
      userFields: Buffer.from(`<b>rent</b> ${index}`).toString('hex'),
    },
  });

  const methods: Record<string, (...args: never[]) => object> = {
    PoolListGet: (offset, limit) => ({
      pools: poolsFrom(height - offset, limit),
      result: false,
      ...(year > 2018 && { count: offset > height ? 0 : height + 1 }),
    }),
    PoolListGetStable: (top, limit) => ({ result: false, count: top + 1, pools: poolsFrom(top, limit) }),
    PoolInfoGet: (sequence) => ({
      isFound: sequence <= height,
      pool: pool(sequence <= height ? sequence : 0),
    }),
    PoolTransactionsGet: (sequence, offset, limit) => ({
      transactions: Array.from({ length: countOf(sequence) }, (_, index) =>
        transaction(sequence, index),
      ).slice(offset, offset + limit),
    }),
    WalletBalanceGet: (key) => ({
      balance: key === PAYER ? { integral: 6, fraction: 155685564545718967n } : { integral: 0, fraction: 0 },
    }),
    SyncStateGet: () => ({ currRound: height + 1, lastBlock: height }),
  };

  const server = await startSocketServer((request, socket) => {
    const { method, sequenceId, args } = decodeCall(request);
    calls.push(`${method}(${args.join()})`);
    const isKnown = year > 2018 || method === 'PoolListGet';
    socket.write(
      encodeReply(method, sequenceId, isKnown ? { status, ...methods[method](...args) } : undefined),
    );
    height += growth;
  });
  return { ...server, calls };
}
