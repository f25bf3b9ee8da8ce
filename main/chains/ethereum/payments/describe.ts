import { getAddress, parseEther, size, zeroAddress, type Address } from 'viem';
import { formatAmount, roundUnits } from '../../../../shared/amounts';
import type { Asset } from '../../../../shared/contract/networks';
import type { Note } from '../../../../shared/contract/payments';
import { t } from '../../../../shared/messages/translate';
import type { Description, Spender } from '../../../ledgers/ledger';
import { decodeCall, type Call } from '../codec/call-data';
import { feesAt, gasNeeded, goingRate, smaller } from './fees';
import type { EthereumNode } from '../rpc/node';
import { NodeRefusal } from '../rpc/node-errors';
import { findToken } from '../tokens';
import { maxFeeOf, readFields, transfersOf, type TransactionFields } from '../codec/transaction';

/** Some tokens keep allowances in 96 bits and take this as "no limit". */
const UNLIMITED = 2n ** 96n - 1n;
const FAR_ABOVE = 3n;
const FAR_ABOVE_IN_ALL = 10n;
/** A node that quotes an absurd rate makes every comparison with its own rate pass. */
const LARGE_FEE = parseEther('0.05');

type Meaning = Omit<Description, 'transfers' | 'maxFee'>;

const note = (code: string, level: Note['level'], words: string): Note => ({ code, level, text: words });

async function simulate(
  node: EthereumNode,
  fields: TransactionFields,
  from: Address,
  call: Call,
): Promise<Note[]> {
  const { to, value, data, gas } = fields;
  const wouldFail = [note('would-fail', 'danger', t('ethereum.wouldFail'))];
  try {
    const answer = await node.call({ from, to, value, data, gas });
    // Some tokens answer "false" instead of reverting.
    return call.kind !== 'unknown' && call.kind !== 'none' && /^0x0{64}$/.test(answer) ? wouldFail : [];
  } catch (error) {
    if (!(error instanceof NodeRefusal)) throw error;
    const failed = /revert|funds|balance|gas|invalid ?(fe)?opcode|evm/i.test(error.words);
    return failed ? wouldFail : [note('not-simulated', 'warning', t('ethereum.notSimulated'))];
  }
}

async function judgeFee(node: EthereumNode, fields: TransactionFields, from: Address): Promise<Note[]> {
  const { to, value, data } = fields;
  const { coin } = node.chain;
  const [rate, needed] = await Promise.all([goingRate(node), gasNeeded(node, { from, to, value, data })]);
  const price = smaller(fields.maxFeePerGas, rate.base + fields.maxPriorityFeePerGas);
  const usual = (needed ?? fields.gas) * feesAt(rate, 'normal').maxFeePerGas;
  if (price > (rate.base + rate.tip) * FAR_ABOVE || maxFeeOf(fields) > usual * FAR_ABOVE_IN_ALL)
    return [
      note(
        'high-fee',
        'danger',
        t('ethereum.highFee', { usual: formatAmount(roundUnits(usual, coin.decimals, 'up'), coin) }),
      ),
    ];
  return maxFeeOf(fields) > LARGE_FEE ? [note('high-fee', 'danger', t('ethereum.largeFee'))] : [];
}

async function explainApproval(
  node: EthereumNode,
  { kind, spender, amount }: Extract<Call, { spender: Address; amount: bigint }>,
  contract: Address,
  assets: Asset[],
): Promise<Meaning> {
  const known = assets.find(({ id }) => id === contract);
  const token = known ?? (await findToken(node, contract));
  const exact = token ? formatAmount(amount, token) : t('ethereum.rawUnits', { units: String(amount) });
  const symbol = token?.symbol ?? t('ethereum.someToken');
  const unlimited = amount >= UNLIMITED;
  const limited =
    kind === 'approve'
      ? amount === 0n
        ? t('ethereum.revokes', { symbol })
        : t('ethereum.approves', { amount: exact })
      : t('ethereum.approvesMore', { amount: exact });
  // A collection has the same `approve`, and there the number names an item, even when it is 0.
  const isUnclear = !token && !unlimited;
  return {
    action: 'approval',
    summary: isUnclear ? t('ethereum.calls') : unlimited ? t('ethereum.approvesAll', { symbol }) : limited,
    counterparty: spender,
    details: [
      { label: t('ethereum.spender'), value: spender },
      { label: t('ethereum.allowance'), value: exact },
      { label: t('ethereum.token'), value: contract },
    ],
    notes: [
      ...(unlimited ? [note('unlimited-approval', 'danger', t('ethereum.unlimited', { symbol }))] : []),
      ...(isUnclear ? [note('cannot-decode', 'danger', t('ethereum.cannotDecode'))] : []),
      ...(known ? [] : [note('unknown-token', 'warning', t('ethereum.unknownToken'))]),
    ],
  };
}

async function explain(
  node: EthereumNode,
  fields: TransactionFields,
  call: Call,
  { assets }: Spender,
): Promise<Meaning> {
  const { to, data } = fields;
  const lost = (recipient: Address): Note[] =>
    recipient === zeroAddress || assets.some(({ id }) => id === recipient)
      ? [note('dead-end', 'danger', t('ethereum.deadEnd'))]
      : [];
  switch (call.kind) {
    case 'none':
      return { action: 'payment', counterparty: to, details: [], notes: lost(to) };
    case 'transfer':
      return {
        action: 'payment',
        details: [{ label: t('ethereum.token'), value: to }],
        notes: lost(call.to),
      };
    case 'approve':
    case 'increaseAllowance':
      return explainApproval(node, call, to, assets);
    case 'setApprovalForAll':
      return {
        action: 'approval',
        summary: call.approved
          ? t('ethereum.approvesAll', { symbol: t('ethereum.collection') })
          : t('ethereum.revokes', { symbol: t('ethereum.collection') }),
        counterparty: call.spender,
        details: [
          { label: t('ethereum.spender'), value: call.spender },
          { label: t('ethereum.contract'), value: to },
        ],
        notes: call.approved
          ? [
              note(
                'unlimited-approval',
                'danger',
                t('ethereum.unlimited', { symbol: t('ethereum.collection') }),
              ),
            ]
          : [],
      };
    case 'unknown':
      return {
        action: 'call',
        summary: t('ethereum.calls'),
        counterparty: to,
        details: [
          { label: t('ethereum.contract'), value: to },
          { label: t('ethereum.data', { bytes: size(data) }), value: data },
        ],
        notes: [note('cannot-decode', 'danger', t('ethereum.cannotDecode'))],
      };
  }
}

export async function describe(node: EthereumNode, unsigned: string, spender: Spender): Promise<Description> {
  const fields = readFields(unsigned);
  const from = getAddress(spender.account.address);
  // With nothing to send, all that it can do is run the other side's code. A cancellation goes to ourselves.
  const isBareCall = fields.data === '0x' && fields.value === 0n && fields.to !== from;
  const call: Call = isBareCall ? { kind: 'unknown' } : decodeCall(fields.data);
  const [meaning, simulated, fee, code] = await Promise.all([
    explain(node, fields, call, spender),
    simulate(node, fields, from, call),
    judgeFee(node, fields, from),
    call.kind === 'none' ? undefined : node.code(fields.to),
  ]);
  const noContract = code === '0x' ? [note('no-contract', 'danger', t('ethereum.noContract'))] : [];
  return {
    ...meaning,
    transfers: transfersOf(fields),
    maxFee: maxFeeOf(fields),
    maxPrice: fields.maxFeePerGas,
    notes: [...simulated, ...noContract, ...meaning.notes, ...fee],
  };
}
