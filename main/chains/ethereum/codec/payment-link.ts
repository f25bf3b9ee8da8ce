import { maxUint256 } from 'viem';
import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';
import { COIN, type Order } from '../../../ledgers/ledger';
import { parseAddress } from './address';

const MAINNET = 1;
const COIN_FIELDS = ['value'];
const TOKEN_FIELDS = ['address', 'uint256', 'value'];
const FEE_FIELDS = ['gas', 'gasLimit', 'gasPrice'];

export type LinkedOrder = Partial<Order> & { to: string; chainId: number };

const malformed = (reason: Message): AppError =>
  new AppError('bad-link', msg('ethereum.error.badLink', { reason }));

/** EIP-681 numbers may be written as `2.014e18`, and must come out whole. */
function parseNumber(text: string | null): bigint | undefined {
  if (text === null) return undefined;
  const [, whole, fraction = '', exponent = '0'] =
    /^(\d{1,78})(?:\.(\d{1,78}))?(?:[eE](\d{1,2}))?$/.exec(text) ?? [];
  if (whole === undefined) throw malformed(msg('ethereum.badLink.notANumber'));
  const scaled = BigInt(whole + fraction) * 10n ** BigInt(exponent);
  const divisor = 10n ** BigInt(fraction.length);
  if (scaled % divisor !== 0n) throw malformed(msg('ethereum.badLink.fractionalAmount'));
  if (scaled / divisor > maxUint256) throw malformed(msg('ethereum.badLink.numberTooLarge'));
  return scaled / divisor;
}

/** EIP-681: a payment in the coin, or an ERC-20 `transfer`. A link with no chain id is for mainnet. */
export function readPaymentLink(link: string): LinkedOrder {
  const parts = /^ethereum:(?:pay-)?([^@/?]+)(?:@(\d{1,15}))?(?:\/([^?]*))?(?:\?(.*))?$/i.exec(link.trim());
  if (!parts) throw malformed(msg('ethereum.badLink.notStandard'));
  const [, target = '', chainId, method, query] = parts;
  if (method && method !== 'transfer') throw malformed(msg('ethereum.badLink.notAPayment'));
  const fields = new URLSearchParams(query);
  const names = [...fields.keys()];
  const allowed = [...(method ? TOKEN_FIELDS : COIN_FIELDS), ...FEE_FIELDS];
  if (new Set(names).size !== names.length) throw malformed(msg('ethereum.badLink.fieldTwice'));
  if (names.some((name) => !allowed.includes(name))) throw malformed(msg('ethereum.badLink.unknownField'));

  const limit = parseNumber(fields.get('gasLimit') ?? fields.get('gas'));
  const price = parseNumber(fields.get('gasPrice'));
  const common = {
    chainId: Number(chainId ?? MAINNET),
    askedFee: limit === undefined && price === undefined ? undefined : { limit, price },
  };
  const value = parseNumber(fields.get('value'));
  if (!method) return { ...common, to: parseAddress(target), assetId: COIN, amount: value };
  const to = fields.get('address');
  if (to === null) throw malformed(msg('ethereum.badLink.noPayee'));
  if (value) throw malformed(msg('ethereum.badLink.tokenAndCoin'));
  return {
    ...common,
    to: parseAddress(to),
    assetId: parseAddress(target),
    amount: parseNumber(fields.get('uint256')),
  };
}

export function writePaymentLink({ chainId, to, assetId = COIN, amount }: LinkedOrder): string {
  if (assetId === COIN) return `ethereum:${to}@${chainId}${amount === undefined ? '' : `?value=${amount}`}`;
  return `ethereum:${assetId}@${chainId}/transfer?address=${to}${amount === undefined ? '' : `&uint256=${amount}`}`;
}
