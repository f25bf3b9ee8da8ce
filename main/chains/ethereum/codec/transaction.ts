import { getAddress, parseTransaction, serializeTransaction, type Address, type Hex } from 'viem';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { COIN, type AssetTransfer } from '../../../ledgers/ledger';
import { decodeCall } from './call-data';

export interface Fees {
  maxFeePerGas: bigint;
  maxPriorityFeePerGas: bigint;
}

/** The one shape that Satchel signs: EIP-1559, with a recipient. */
export interface TransactionFields extends Fees {
  chainId: number;
  nonce: number;
  to: Address;
  value: bigint;
  data: Hex;
  gas: bigint;
}

export function writeUnsigned(fields: TransactionFields): Hex {
  return serializeTransaction({ type: 'eip1559', ...fields });
}

/** Signed or not. */
export function readFields(bytes: string): TransactionFields {
  const parsed = parseTransaction(bytes as Hex);
  if (parsed.type !== 'eip1559' || !parsed.to)
    throw new AppError('bad-transaction', msg('ethereum.error.foreignTransaction'));
  const {
    chainId,
    nonce = 0,
    value = 0n,
    data = '0x',
    gas = 0n,
    maxFeePerGas = 0n,
    maxPriorityFeePerGas = 0n,
  } = parsed;
  return { chainId, nonce, to: getAddress(parsed.to), value, data, gas, maxFeePerGas, maxPriorityFeePerGas };
}

export const maxFeeOf = ({ gas, maxFeePerGas }: TransactionFields): bigint => gas * maxFeePerGas;

/** What the bytes themselves send. What a contract does once it is called is not among it. */
export function transfersOf({
  to,
  value,
  data,
}: Pick<TransactionFields, 'to' | 'value' | 'data'>): AssetTransfer[] {
  const call = decodeCall(data);
  return [
    ...(call.kind === 'transfer' ? [{ to: call.to, assetId: to, amount: call.amount }] : []),
    ...(value > 0n ? [{ to, assetId: COIN, amount: value }] : []),
  ];
}
