import type { Pending } from '../../../ledgers/ledger';
import { inputsOf, type Coin, type OutputRef } from '../codec/payments';
import { readStored } from '../codec/stored-json';
import { Unit } from '../codec/unit';

const nameOf = ({ unit, message_index, output_index }: OutputRef): string =>
  `${unit} ${message_index} ${output_index}`;

/** The coins that `unit` spends, or nothing if one of them is not among `coins`. */
export function coinsFor(unit: Unit, coins: Coin[]): Coin[] | undefined {
  const inputs = new Set(inputsOf(unit).map(nameOf));
  const found = coins.filter((coin) => inputs.has(nameOf(coin)));
  return found.length === inputs.size ? found : undefined;
}

/** Signed units that the hub does not show, and that could still go through. */
export function missingAtHub(
  pending: Pending[],
  coins: Coin[],
): { unit: Unit; coins: Coin[]; refused: boolean }[] {
  return pending.flatMap((each) => {
    // A damaged payload can never be sent, and must not hide the balance.
    const unit = readStored(Unit, each.payload);
    const held = unit && coinsFor(unit, coins);
    return unit && held ? [{ unit, coins: held, refused: each.refused }] : [];
  });
}
