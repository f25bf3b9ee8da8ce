import { BUSY_BLOCK, hashOf, startHttpServer, timeOf } from './credits-node';

export const PAYER_ADDRESS = '72iJQWPVTi6CND9n9Fznh5LSjUmp3d1sqwpELr7i4DJQ';
export const PAYEE_ADDRESS = '12GsnuUFFGuyMbSWKkbyfyXaSFQP3fD6Bw1UyCmFJQeZ';
/** A trusted node did not sign this one. */
export const UNSIGNED_BLOCK = 9;

/** The blocks that a gateway returns for two bounds. */
export function gatewayRange({ BeginSequence = 0, EndSequence = 0 }) {
  const begin = BeginSequence === 0 ? EndSequence : BeginSequence;
  const end = EndSequence === 0 ? BeginSequence : EndSequence;
  if (begin === end) return [begin];
  const sequences = [];
  for (let at = begin; at !== end && sequences.length < 100; at += begin < end ? 1 : -1) sequences.push(at);
  return sequences;
}

const bytesField = (Key: number, text: string) => ({
  Key,
  Integer: null,
  Bytes: Buffer.from(text).toString('hex'),
  Money: null,
});

export function gatewayBlock(Sequence: number, flags: Record<string, boolean>) {
  const Signature = flags.Signatures ? 'ab'.repeat(64) : '';
  const count = flags.Transactions && Sequence === BUSY_BLOCK.sequence ? BUSY_BLOCK.transactions : 0;
  return {
    Version: 0,
    PreviousHash: flags.Hashes ? (Sequence > 0 ? hashOf(Sequence - 1) : null) : '',
    Hash: flags.Hashes ? hashOf(Sequence) : '',
    Sequence,
    UserFields: [bytesField(0, String(timeOf(Sequence)))],
    RoundCost: '0.0',
    Transactions: Array.from({ length: count }, (_, index) => ({
      InnerID: index,
      Source: PAYER_ADDRESS,
      Target: PAYEE_ADDRESS,
      Signature,
      Sum: `${index}.500000000000000001`,
      MaxFee: '0.1',
      ActualFee: '0.008740234375',
      UserFields: [bytesField(1, `<b>rent</b> ${index}`)],
    })),
    IntroducedWallets: null,
    TrustedNodes: flags.ConsensusInfo
      ? [{ Id: PAYER_ADDRESS, Signature: Sequence === UNSIGNED_BLOCK ? null : Signature }]
      : [],
    TrustedApproval: flags.ConsensusInfo ? [{ Key: 0, Value: Signature }] : [],
    ContractsApproval: flags.ContractsApproval
      ? [{ Key: PAYEE_ADDRESS, CallSequence: 3, Signatures: [{ Key: 1, Value: Signature }] }]
      : null,
  };
}

/** A REST gateway with a made-up chain. Since July 2020, gateways wrap their reply. */
export async function startCreditsGateway({ height = 300, wraps = true } = {}) {
  const requests: object[] = [];
  const server = await startHttpServer((body, request, response) => {
    if (request.method !== 'POST' || request.url?.toLowerCase() !== '/api/monitor/getblocks')
      return response.writeHead(404).end();
    const asked = JSON.parse(body);
    requests.push(asked);
    const range = gatewayRange(asked);
    const allFive = asked.Transactions && asked.ContractsApproval && asked.Hashes;
    if (asked.ConsensusInfo && asked.Signatures && !allFive && range.includes(UNSIGNED_BLOCK))
      return response
        .writeHead(400)
        .end(JSON.stringify({ success: false, message: 'Object reference not set' }));
    const missing = range.findIndex((sequence) => sequence > height);
    const list = JSON.stringify(
      range.slice(0, missing < 0 ? undefined : missing).map((at) => gatewayBlock(at, asked)),
    );
    const message = missing < 0 ? list : 'Unable to read beyond the end of the stream.';
    response.end(wraps ? JSON.stringify({ success: true, message }) : list);
  });
  return { ...server, requests };
}
