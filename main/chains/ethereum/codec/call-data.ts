import {
  decodeFunctionData,
  encodeFunctionData,
  parseAbi,
  toFunctionSelector,
  type Address,
  type Hex,
} from 'viem';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';

const MAX_DATA_BYTES = 65_536;

const abi = parseAbi([
  'function transfer(address to, uint256 amount)',
  'function approve(address spender, uint256 amount)',
  'function increaseAllowance(address spender, uint256 amount)',
  'function setApprovalForAll(address spender, bool approved)',
]);

const SEND_SELECTORS = [
  'transfer(address,uint256)',
  'transferFrom(address,address,uint256)',
  'transferAndCall(address,uint256)',
  'transferAndCall(address,uint256,bytes)',
].map((signature) => toFunctionSelector(signature));

export type Call =
  | { kind: 'none' | 'unknown' }
  | { kind: 'transfer'; to: Address; amount: bigint }
  | { kind: 'approve' | 'increaseAllowance'; spender: Address; amount: bigint }
  | { kind: 'setApprovalForAll'; spender: Address; approved: boolean };

export function encodeTransfer(to: Address, amount: bigint): Hex {
  return encodeFunctionData({ abi, functionName: 'transfer', args: [to, amount] });
}

/** Only data that encodes back to the same bytes is put in words: a contract may read padding or a tail otherwise. */
export function decodeCall(data: Hex | undefined): Call {
  if (!data || data === '0x') return { kind: 'none' };
  try {
    const call = decodeFunctionData({ abi, data });
    if (encodeFunctionData({ abi, ...call }) !== data.toLowerCase()) return { kind: 'unknown' };
    if (call.functionName === 'transfer') return { kind: 'transfer', to: call.args[0], amount: call.args[1] };
    if (call.functionName === 'setApprovalForAll')
      return { kind: call.functionName, spender: call.args[0], approved: call.args[1] };
    return { kind: call.functionName, spender: call.args[0], amount: call.args[1] };
  } catch {
    return { kind: 'unknown' };
  }
}

/** Call data as a linked wallet sends it. A token is sent by a payment request, never by a call. */
export function parseCallData(text: string): Hex {
  const digits = text.replace(/^0x/i, '').toLowerCase();
  if (digits.length > MAX_DATA_BYTES * 2 || digits.length % 2 !== 0 || /[^0-9a-f]/.test(digits))
    throw new AppError('bad-call-data', msg('ethereum.error.badCallData'));
  if (SEND_SELECTORS.includes(`0x${digits.slice(0, 8)}`))
    throw new AppError('token-send-by-call', msg('ethereum.error.callSendsTokens'));
  return `0x${digits}`;
}
