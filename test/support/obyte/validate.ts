import { chash160, isAddress } from '../../../main/chains/obyte/codec/address';
import { jsonHash, storedLength } from '../../../main/chains/obyte/codec/canonical';
import { oversizeFee } from '../../../main/chains/obyte/codec/compose';
import { verify } from '../../../main/chains/obyte/codec/keys';
import { inputsOf, outputsOf } from '../../../main/chains/obyte/codec/payments';
import { hashToSign, unitHash } from '../../../main/chains/obyte/codec/unit';

export const THRESHOLD_SIZE = 10_000;

/** The congestion fee at that many units a second. A wallet cannot work it out, for lack of the DAG. */
export const minTpsFee = (
  tps: number,
  { base_tps_fee = 10, tps_interval = 1, tps_fee_multiplier = 10 } = {},
) => Math.round(tps_fee_multiplier * base_tps_fee * Math.expm1(tps / tps_interval));

/** A fault for which a hub blocks the sender. */
function malformed(unit) {
  if (/\\u0000|\\ud[89a-f]/.test(JSON.stringify(unit)))
    return 'unit contains invalid string (lone surrogate or null byte)';
  if (unitHash(unit) !== unit.unit) return `wrong unit hash: ${unitHash(unit)} != ${unit.unit}`;
  const {
    messages,
    parent_units,
    headers_commission,
    payload_commission,
    oversize_fee,
    unit: _hash,
    ...header
  } = unit;
  const headers = storedLength(header) + 100;
  if (headers_commission !== headers) return `wrong headers commission, expected ${headers}`;
  if (payload_commission !== storedLength({ messages })) return 'wrong payload commission';
  const oversize = oversizeFee(headers + payload_commission, THRESHOLD_SIZE) || undefined;
  if (oversize_fee !== oversize) return `oversize_fee mismatch: expected ${oversize}, found ${oversize_fee}`;
  if (parent_units.join() !== [...parent_units].sort().join()) return 'parent units not ordered';
  for (const { payload, payload_hash } of messages.filter((message) => message.payload_hash)) {
    try {
      if (jsonHash(payload) !== payload_hash) return 'wrong payload hash';
    } catch {
      return `failed to calc payload hash: Error: empty object in ${JSON.stringify(payload)}`;
    }
  }
}

function badAuthor(unit, dag) {
  const lastBallIndex = dag.entries.get(unit.last_ball_unit).mci;
  if (unit.authors.length > 1 && !unit.earned_headers_commission_recipients)
    return 'must specify earned_headers_commission_recipients when more than 1 author';
  for (const { address, definition, authentifiers } of unit.authors) {
    const settled = dag
      .good()
      .filter(({ mci }) => mci !== null && mci <= lastBallIndex)
      .flatMap((entry) => entry.unit.authors)
      .find((author) => author.address === address && author.definition)?.definition;
    if (!settled && !definition)
      return `definition ${address} bound to address ${address} not found before last ball`;
    if (definition && chash160(definition) !== address) return 'wrong definition';
    if (!verify(hashToSign(unit), authentifiers.r, (definition ?? settled)[1].pubkey))
      return 'bad signature at path r';
    if (settled && definition) return `duplicate definition of address ${address}, bNonserial=false`;
  }
}

function badPayment({ asset = 'base', inputs, outputs }, unit, dag) {
  if (outputs.some(({ address }, index) => address < (outputs[index - 1]?.address ?? '')))
    return 'output addresses not sorted';
  if (
    !outputs.every(({ address, amount }) => isAddress(address) && Number.isSafeInteger(amount) && amount > 0)
  )
    return 'invalid output';
  let totalIn = 0;
  for (const input of inputs) {
    const source = dag.entries.get(input.unit)?.unit;
    const coin = (source ? outputsOf(source) : []).find(
      (output) => output.message_index === input.message_index && output.output_index === input.output_index,
    );
    if (input.type !== 'issue' && coin?.asset !== asset) return `input unit ${input.unit} not found`;
    if (coin && !unit.authors.some(({ address }) => address === coin.address))
      return 'output owner is not among authors';
    totalIn += Number(coin?.amount ?? input.amount);
  }
  const totalOut = outputs.reduce((sum, { amount }) => sum + amount, 0);
  const fees = [unit.headers_commission, unit.payload_commission, unit.oversize_fee ?? 0, unit.tps_fee, 0, 0];
  const due = asset === 'base' ? [totalOut, ...fees] : [totalOut];
  if (totalIn !== due.reduce((sum, part) => sum + part))
    return `inputs and outputs do not balance: ${totalIn} !== ${due.join(' + ')}`;
}

function badMessage({ app, payload, payload_hash }, unit, dag) {
  if (!payload_hash) return 'wrong payload hash size';
  if (['profile', 'attestation'].includes(app) && unit.authors.length > 1)
    return `${app} must be single-authored`;
  if (app === 'payment') return badPayment(payload, unit, dag);
  if (app === 'data' && typeof payload !== 'object') return 'data payload must be object';
  if (app === 'attestation' && !isAddress(payload.address)) return 'attesting an invalid address';
  if (app === 'poll' && payload.question !== payload.question.trim()) return 'question must be trimmed';
  if (app === 'poll' && new Set(payload.choices).size < payload.choices.length)
    return 'all choices must be different';
  for (const value of app === 'data_feed' ? Object.values(payload) : []) {
    if (typeof value === 'number' && !Number.isInteger(value))
      return 'fractional numbers not allowed in data feeds';
    if (typeof value === 'string' && value.length > 64) return `data feed value too long: ${value}`;
  }
  if (app !== 'vote') return;
  const poll = dag.entries.get(payload.unit);
  if (
    !poll?.unit.messages.some((each) => each.app === 'poll' && each.payload.choices.includes(payload.choice))
  )
    return `invalid choice ${payload.choice} or poll ${payload.unit}`;
  if ((poll.mci ?? Infinity) > dag.entries.get(unit.last_ball_unit).mci)
    return 'poll unit must be before last ball';
}

function isDoubleSpend(unit, dag) {
  const spent = new Set(
    dag.good().flatMap((entry) => inputsOf(entry.unit).map((input) => JSON.stringify(input))),
  );
  return inputsOf(unit).some((input) => spent.has(JSON.stringify(input)));
}

function badUnit(unit, dag, dueTpsFee) {
  if (unit.alt !== dag.alt) return 'wrong alt';
  if (unit.timestamp > Date.now() / 1000 + 5) return 'timestamp is too far into the future';
  if (![...unit.parent_units, unit.last_ball_unit].every((hash) => dag.entries.has(hash)))
    return 'unknown parents';
  if ('max_aa_responses' in unit) return 'no outputs to AAs, max_aa_responses should not be there';
  if (unit.tps_fee < dueTpsFee)
    return `tps_fee ${unit.tps_fee} + tps fees balance 0 less than required ${dueTpsFee} for address ${unit.authors[0].address} whose share is 1`;
  return (
    badAuthor(unit, dag) ??
    unit.messages.map((message) => badMessage(message, unit, dag)).find(Boolean) ??
    (isDoubleSpend(unit, dag) ? 'The transaction would be non-serial (a double spend)' : undefined)
  );
}

/** Why a hub would refuse this unit, in a hub's words. */
export function refusalOf(unit, dag, dueTpsFee: number): { error?: string; blocks?: boolean } {
  if (!unit?.unit) return { error: 'no unit' };
  if (parseFloat(unit.version) < 4) return { error: 'version is too old' };
  if (dag.entries.has(unit.unit)) return { error: 'known' };
  const error = malformed(unit);
  return error ? { error, blocks: true } : { error: badUnit(unit, dag, dueTpsFee) };
}
