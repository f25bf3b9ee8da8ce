import { getAddress, parseEther, size, zeroAddress, type Address } from 'viem';
import { formatAmount, roundUnits } from '../../../../shared/amounts';
import type { Asset } from '../../../../shared/contract/networks';
import type { NoteData } from '../../../../shared/contract/payments';
import { msg, type Message } from '../../../../shared/messages/message';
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

type Explanation = Omit<Description, 'transfers' | 'maxFee'>;
type Approval = Extract<Call, { kind: 'approve' | 'increaseAllowance' }>;

const note = (code: string, level: NoteData['level'], text: Message): NoteData => ({ code, level, text });

async function simulate(
  node: EthereumNode,
  fields: TransactionFields,
  from: Address,
  call: Call,
): Promise<NoteData[]> {
  const { to, value, data, gas } = fields;
  const wouldFail = [note('would-fail', 'danger', msg('ethereum.wouldFail'))];
  try {
    const answer = await node.call({ from, to, value, data, gas });
    // Some tokens answer "false" instead of reverting.
    return call.kind !== 'unknown' && call.kind !== 'none' && /^0x0{64}$/.test(answer) ? wouldFail : [];
  } catch (error) {
    if (!(error instanceof NodeRefusal)) throw error;
    const failed = /revert|funds|balance|gas|invalid ?(fe)?opcode|evm/i.test(error.nodeMessage);
    return failed ? wouldFail : [note('not-simulated', 'warning', msg('ethereum.notSimulated'))];
  }
}

async function feeNotes(node: EthereumNode, fields: TransactionFields, from: Address): Promise<NoteData[]> {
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
        msg('ethereum.highFee', { usual: formatAmount(roundUnits(usual, coin.decimals, 'up'), coin) }),
      ),
    ];
  return maxFeeOf(fields) > LARGE_FEE ? [note('high-fee', 'danger', msg('ethereum.largeFee'))] : [];
}

function approvalSummary({ kind, amount }: Approval, token: Asset | undefined): Message {
  if (amount >= UNLIMITED)
    return token
      ? msg('ethereum.approval.all', { symbol: token.symbol })
      : msg('ethereum.approval.allUnnamed');
  if (!token) return msg('ethereum.calls');
  if (kind === 'increaseAllowance')
    return msg('ethereum.approval.more', { amount: formatAmount(amount, token) });
  return amount === 0n
    ? msg('ethereum.approval.revoke', { symbol: token.symbol })
    : msg('ethereum.approval.upTo', { amount: formatAmount(amount, token) });
}

async function explainApproval(
  node: EthereumNode,
  approval: Approval,
  contract: Address,
  assets: Asset[],
): Promise<Explanation> {
  const { spender, amount } = approval;
  const known = assets.find(({ id }) => id === contract);
  const token = known ?? (await findToken(node, contract));
  const exact = token ? formatAmount(amount, token) : msg('ethereum.rawUnits', { units: String(amount) });
  const notes: NoteData[] = [];
  if (amount >= UNLIMITED) {
    const warning = token
      ? msg('ethereum.unlimited.token', { symbol: token.symbol })
      : msg('ethereum.unlimited.unnamed');
    notes.push(note('unlimited-approval', 'danger', warning));
  } else if (!token) {
    // A collection has the same `approve`, and there the number names an item, even when it is 0.
    notes.push(note('cannot-decode', 'danger', msg('ethereum.cannotDecode')));
  }
  if (!known) notes.push(note('unknown-token', 'warning', msg('ethereum.unknownToken')));
  return {
    action: 'approval',
    summary: approvalSummary(approval, token),
    counterparty: spender,
    details: [
      { label: msg('ethereum.spender'), value: spender },
      { label: msg('ethereum.allowance'), value: exact },
      { label: msg('ethereum.token'), value: contract },
    ],
    notes,
  };
}

async function explain(
  node: EthereumNode,
  fields: TransactionFields,
  call: Call,
  { assets }: Spender,
): Promise<Explanation> {
  const { to, data } = fields;
  const deadEndNotes = (recipient: Address): NoteData[] =>
    recipient === zeroAddress || assets.some(({ id }) => id === recipient)
      ? [note('dead-end', 'danger', msg('ethereum.deadEnd'))]
      : [];
  switch (call.kind) {
    case 'none':
      return { action: 'payment', counterparty: to, details: [], notes: deadEndNotes(to) };
    case 'transfer':
      return {
        action: 'payment',
        details: [{ label: msg('ethereum.token'), value: to }],
        notes: deadEndNotes(call.to),
      };
    case 'approve':
    case 'increaseAllowance':
      return explainApproval(node, call, to, assets);
    case 'setApprovalForAll':
      return {
        action: 'approval',
        summary: call.approved ? msg('ethereum.approval.allItems') : msg('ethereum.approval.revokeItems'),
        counterparty: call.spender,
        details: [
          { label: msg('ethereum.spender'), value: call.spender },
          { label: msg('ethereum.contract'), value: to },
        ],
        notes: call.approved ? [note('unlimited-approval', 'danger', msg('ethereum.unlimited.items'))] : [],
      };
    case 'unknown':
      return {
        action: 'call',
        summary: msg('ethereum.calls'),
        counterparty: to,
        details: [
          { label: msg('ethereum.contract'), value: to },
          { label: msg('ethereum.data', { bytes: size(data) }), value: data },
        ],
        notes: [note('cannot-decode', 'danger', msg('ethereum.cannotDecode'))],
      };
  }
}

export async function describe(node: EthereumNode, unsigned: string, spender: Spender): Promise<Description> {
  const fields = readFields(unsigned);
  const from = getAddress(spender.account.address);
  // With nothing to send, all that a transaction can do is run the other side's code. A cancellation goes to ourselves.
  const isBareCall = fields.data === '0x' && fields.value === 0n && fields.to !== from;
  const call: Call = isBareCall ? { kind: 'unknown' } : decodeCall(fields.data);
  const [explanation, simulated, fee, code] = await Promise.all([
    explain(node, fields, call, spender),
    simulate(node, fields, from, call),
    feeNotes(node, fields, from),
    call.kind === 'none' ? undefined : node.code(fields.to),
  ]);
  const noContract = code === '0x' ? [note('no-contract', 'danger', msg('ethereum.noContract'))] : [];
  return {
    ...explanation,
    transfers: transfersOf(fields),
    maxFee: maxFeeOf(fields),
    maxPrice: fields.maxFeePerGas,
    notes: [...simulated, ...noContract, ...explanation.notes, ...fee],
  };
}
