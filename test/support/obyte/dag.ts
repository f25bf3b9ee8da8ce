import { chash160, singleKeyDefinition } from '../../../main/chains/obyte/codec/address';
import { jsonHash, sha256 } from '../../../main/chains/obyte/codec/canonical';
import { commissionsOf, signUnit } from '../../../main/chains/obyte/codec/compose';
import { keyPairOf } from '../../../main/chains/obyte/codec/keys';
import { inputsOf, outputsOf } from '../../../main/chains/obyte/codec/payments';
import { ballHash } from '../../../main/chains/obyte/codec/unit';

/** A unit is stable once this many witnesses have built on the one after it. */
const MAJORITY = 7;

export function signerNamed(name: string) {
  const { secret, pubkey } = keyPairOf(sha256(name));
  const definition = singleKeyDefinition(pubkey);
  return { secret, pubkey, definition, address: chash160(definition) };
}

export function inlineMessage(app: string, payload) {
  return { app, payload_location: 'inline', payload_hash: jsonHash(payload), payload };
}

/** A small DAG whose main chain is its witnesses' units, with real hashes, balls and signatures. */
export function createDag({ version = '4.0', alt = '1', witnessName = 'witness' } = {}) {
  const witnesses = Array.from({ length: 12 }, (_, index) => signerNamed(`${witnessName} ${index}`)).sort(
    (a, b) => (a.address < b.address ? -1 : 1),
  );
  const bank = signerNamed('bank');
  /** Oldest first: `{unit, mci, ball, parent_balls, is_nonserial}` by hash. */
  const entries = new Map();
  const mainChain = [];
  const tips = new Set<string>();
  const stableIndex = () => Math.max(mainChain.length - 1 - MAJORITY, 0);
  const isStable = ({ mci }) => mci !== null && mci <= stableIndex();

  function add(unit, mci = null) {
    const entry = { unit, mci };
    entries.set(unit.unit, entry);
    for (const parent of unit.parent_units ?? []) tips.delete(parent);
    tips.add(unit.unit);
    return entry;
  }

  function make(signers, messages, { defined = false } = {}) {
    const last = mainChain.at(-1);
    const unsigned = {
      version,
      alt,
      timestamp: Math.floor(Date.now() / 1000),
      ...(last && {
        parent_units: [...tips].sort(),
        last_ball: last.ball,
        last_ball_unit: last.unit.unit,
        tps_fee: 0,
      }),
      authors: signers.map(({ address, definition }) => ({
        address,
        ...(defined ? {} : { definition }),
        authentifiers: { r: '-'.repeat(88) },
      })),
      messages,
    };
    const secretOf = (address) => signers.find((signer) => signer.address === address).secret;
    return signUnit({ ...unsigned, ...commissionsOf(unsigned) }, secretOf);
  }

  function extendMainChain(unit) {
    const top = add(unit);
    for (const entry of entries.values()) {
      if (entry.mci !== null) continue;
      entry.mci = mainChain.length;
      entry.parent_balls = entry.unit.parent_units?.map((parent) => entries.get(parent).ball).sort();
      entry.ball = ballHash({ ...entry, unit: entry.unit.unit });
    }
    mainChain.push(top);
  }

  /** Lets the witnesses speak until everything so far is stable. */
  function confirm() {
    for (let turn = 0; turn <= MAJORITY; turn++) {
      const witness = witnesses[mainChain.length % witnesses.length];
      extendMainChain(make([witness], [inlineMessage('text', 'seen')], { defined: true }));
    }
  }

  function jointOf(entry, { withBall = isStable(entry) } = {}) {
    const skiplist_units = [10, 100, 1000]
      .filter((step) => entry === mainChain[entry.mci] && entry.mci > 0 && entry.mci % step === 0)
      .map((step) => mainChain[entry.mci - step].unit.unit)
      .sort();
    return {
      unit: { ...entry.unit, main_chain_index: entry.mci },
      ...(withBall && { ball: entry.ball, ...(skiplist_units.length > 0 && { skiplist_units }) }),
    };
  }

  const concerns = (unit, addresses) =>
    [...unit.authors, ...outputsOf(unit)].some(({ address }) => addresses.includes(address));

  function history({ addresses = [], requested_joints = [], known_stable_units = [], min_mci = 0 }) {
    const newestFirst = [...entries.values()].reverse();
    const found = newestFirst
      .filter(
        ({ unit, mci }) =>
          requested_joints.includes(unit.unit) || (concerns(unit, addresses) && (mci ?? Infinity) >= min_mci),
      )
      .filter(({ unit }) => !known_stable_units.includes(unit.unit));
    if (found.length === 0) return {};
    const lowest = Math.min(...found.filter(isStable).map(({ mci }) => mci));
    const balls = newestFirst
      .filter((entry) => isStable(entry) && entry.mci >= lowest)
      .map(({ unit, ball, parent_balls, is_nonserial }) => ({
        unit: unit.unit,
        ball,
        parent_balls,
        is_nonserial,
      }));
    return {
      unstable_mc_joints: mainChain
        .slice(-MAJORITY)
        .reverse()
        .map((entry) => jointOf(entry)),
      witness_change_and_definition_joints: [jointOf(mainChain[0])],
      joints: found.map((entry) => jointOf(entry)),
      ...(balls.length > 0 && { proofchain_balls: balls }),
    };
  }

  const good = () => [...entries.values()].filter((entry) => !entry.is_nonserial);
  const nameOf = ({ unit, message_index, output_index }) => `${unit} ${message_index} ${output_index}`;

  function unspent(address: string) {
    const spent = new Set(good().flatMap(({ unit }) => inputsOf(unit).map(nameOf)));
    return good()
      .flatMap((entry) => outputsOf(entry.unit).map((coin) => ({ ...coin, stable: isStable(entry) })))
      .filter((coin) => coin.address === address && !spent.has(nameOf(coin)));
  }

  extendMainChain(make(witnesses, [inlineMessage('text', 'genesis')]));
  confirm();

  return {
    version,
    alt,
    witnesses: witnesses.map(({ address }) => address),
    bank: bank.address,
    entries,
    tips,
    add,
    confirm,
    concerns,
    history,
    jointOf,
    isStable,
    unspent,
    good,
    lastIndex: () => mainChain.length - 1,
    lastStable: () => mainChain[stableIndex()],
    /** A unit by an outsider whose means nobody questions. */
    postAsBank: (app: string, payload) => add(make([bank], [inlineMessage(app, payload)])).unit,
  };
}
