import {
  decodeAbiParameters,
  encodeFunctionData,
  erc20Abi,
  getAddress,
  hexToString,
  pad,
  size,
  slice,
  toEventSelector,
  type Address,
  type Hex,
} from 'viem';
import type { Asset } from '../../../shared/contract/networks';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { parseAddress } from './codec/address';
import type { EthereumNode, Log } from './rpc/node';
import { unlessRefused } from './rpc/node-errors';

const MAX_DECIMALS = 36n;
const WORD = 32;

const TRANSFER_TOPIC = toEventSelector('Transfer(address,address,uint256)');

export function transferTopics(direction: 'in' | 'out', owner: string): (Hex | null)[] {
  const topic = pad(owner.toLowerCase() as Hex);
  return direction === 'in' ? [TRANSFER_TOPIC, null, topic] : [TRANSFER_TOPIC, topic];
}

export interface TokenTransfer {
  assetId: Address;
  from: Address;
  to: Address;
  amount: bigint;
}

/** An NFT's event has the same signature but a fourth topic, and is no token transfer. */
export function readTransferLog({ address, topics, data }: Log): TokenTransfer | undefined {
  const [topic, from, to, extra] = topics;
  if (topic !== TRANSFER_TOPIC || !from || !to || extra || size(data) !== WORD) return undefined;
  return {
    assetId: address,
    from: getAddress(slice(from, 12)),
    to: getAddress(slice(to, 12)),
    amount: BigInt(data),
  };
}

const readNumber = (reply: Hex | undefined): bigint | undefined =>
  reply && size(reply) >= WORD ? BigInt(slice(reply, 0, WORD)) : undefined;

/** A contract names itself, so only plain characters pass: no markup, links or look-alike letters. */
function readLabel(reply: Hex | undefined, maxLength: number): string {
  if (!reply) return '';
  try {
    // Some early tokens answer with one padded word instead of a string.
    const text =
      size(reply) === WORD ? hexToString(reply) : decodeAbiParameters([{ type: 'string' }], reply)[0];
    return text
      .replace(/[^A-Za-z0-9 +$-]/g, '')
      .trim()
      .slice(0, maxLength);
  } catch {
    return '';
  }
}

export async function tokenBalance(
  node: EthereumNode,
  token: string,
  owner: string,
  at?: number,
): Promise<bigint | undefined> {
  const data = encodeFunctionData({ abi: erc20Abi, functionName: 'balanceOf', args: [getAddress(owner)] });
  return readNumber(await unlessRefused(node.call({ to: getAddress(token), data }, at)));
}

export async function findToken(node: EthereumNode, id: Address): Promise<Asset | undefined> {
  const ask = (functionName: 'decimals' | 'symbol' | 'name'): Promise<Hex | undefined> =>
    unlessRefused(node.call({ to: id, data: encodeFunctionData({ abi: erc20Abi, functionName }) }));
  const [decimalsReply, symbolReply, nameReply] = await Promise.all([
    ask('decimals'),
    ask('symbol'),
    ask('name'),
  ]);
  const decimals = readNumber(decimalsReply);
  if (decimals === undefined || decimals > MAX_DECIMALS) return undefined;
  const symbol = readLabel(symbolReply, 12) || id.slice(0, 8);
  return { id, symbol, name: readLabel(nameReply, 40) || symbol, decimals: Number(decimals) };
}

export async function describeToken(node: EthereumNode, address: string): Promise<Asset> {
  const id = parseAddress(address);
  const [token, balance] = await Promise.all([findToken(node, id), tokenBalance(node, id, id)]);
  if (token && balance !== undefined) return token;
  throw new AppError('not-a-token', msg('ethereum.error.noToken', { network: node.chain.name }));
}
