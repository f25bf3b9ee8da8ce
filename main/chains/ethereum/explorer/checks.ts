import {
  formatTransaction,
  isAddressEqual,
  keccak256,
  numberToHex,
  recoverTransactionAddress,
  serializeTransaction,
  toRlp,
  trim,
  type Hex,
  type TransactionSerializable,
} from 'viem';
import type { ExplorerCheck } from '../../../../shared/contract/explorer';
import type { Header, Transaction } from '../rpc/node';

const KNOWN_TYPES = [undefined, '0x0', '0x1', '0x2', '0x3', '0x4'];

// A header's fields in the order in which they are hashed. Each fork added its own at the end.
const HEADER_FIELDS =
  `parentHash sha3Uncles miner stateRoot transactionsRoot receiptsRoot logsBloom difficulty
  number gasLimit gasUsed timestamp extraData mixHash nonce baseFeePerGas withdrawalsRoot blobGasUsed
  excessBlobGas parentBeaconBlockRoot requestsHash`.split(/\s+/);
const NUMBER_FIELDS = /^(difficulty|number|timestamp|.*[gG]as.*)$/;
const UNHASHED_FIELDS = ['hash', 'size', 'totalDifficulty', 'transactions', 'uncles', 'withdrawals'];

/** Rebuilds the signed bytes from what the node said. A kind of transaction that is newer than us gets no verdict. */
export async function checkTransaction(
  reply: Record<string, unknown>,
  shown: Transaction,
): Promise<ExplorerCheck[]> {
  if (!KNOWN_TYPES.includes(reply.type as string | undefined)) return [];
  try {
    const { r, s, v, yParity, ...fields } = formatTransaction(reply);
    // What is hashed is what the page shows, whatever else the reply holds.
    const signed = { ...fields, to: shown.to, value: shown.value, data: shown.input, nonce: shown.nonce };
    const bytes = serializeTransaction(signed as TransactionSerializable, { r, s, v, yParity });
    const signer = await recoverTransactionAddress({ serializedTransaction: bytes });
    return [
      { what: 'hash', passed: keccak256(bytes) === shown.hash },
      { what: 'signature', passed: isAddressEqual(signer, shown.from) },
    ];
  } catch {
    return [{ what: 'signature', passed: false }];
  }
}

function headerHash(reply: Record<string, unknown>): Hex | undefined {
  try {
    const fields = HEADER_FIELDS.filter((name) => typeof reply[name] === 'string').map((name) => {
      const value = reply[name] as Hex;
      return NUMBER_FIELDS.test(name) ? (BigInt(value) === 0n ? '0x' : trim(value)) : value;
    });
    return keccak256(toRlp(fields));
  } catch {
    return undefined;
  }
}

/** A header with a field that we do not know may be of a later fork, so its mismatch proves nothing. */
export function checkHeader(
  reply: Record<string, unknown>,
  { hash, number, timestamp }: Header,
): ExplorerCheck[] {
  const passed =
    headerHash({ ...reply, number: numberToHex(number), timestamp: numberToHex(timestamp) }) === hash;
  const isKnownShape = Object.keys(reply).every((name) =>
    [...HEADER_FIELDS, ...UNHASHED_FIELDS].includes(name),
  );
  return passed || isKnownShape ? [{ what: 'hash', passed }] : [];
}
