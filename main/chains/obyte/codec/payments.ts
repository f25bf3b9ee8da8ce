import { z } from 'zod';
import { BYTES, Whole, type Unit } from './unit';

const PaymentPayload = z.object({
  asset: z.string().optional(),
  denomination: z.number().optional(),
  inputs: z.array(
    z.object({
      unit: z.string().optional(),
      message_index: Whole.optional(),
      output_index: Whole.optional(),
    }),
  ),
  outputs: z.array(z.object({ address: z.string(), amount: Whole })),
});

export interface OutputRef {
  unit: string;
  message_index: number;
  output_index: number;
}

export interface AssetOutput {
  address: string;
  asset: string;
  amount: bigint;
}

/** An output of a unit, which can be spent once. */
export type Coin = OutputRef & AssetOutput;

function paymentsOf(unit: Unit): (z.infer<typeof PaymentPayload> & { message_index: number })[] {
  return (unit.messages ?? []).flatMap(({ app, payload }, message_index) => {
    const payment = app === 'payment' ? PaymentPayload.safeParse(payload).data : undefined;
    return payment ? [{ ...payment, message_index }] : [];
  });
}

/** Leaves out assets of fixed denominations, which move by other rules. */
export function outputsOf(unit: Unit): Coin[] {
  return paymentsOf(unit)
    .filter(({ denomination }) => denomination === undefined)
    .flatMap(({ asset = BYTES, outputs, message_index }) =>
      outputs.map(({ address, amount }, output_index) => ({
        unit: unit.unit,
        message_index,
        output_index,
        address,
        asset,
        amount: BigInt(amount),
      })),
    );
}

/** Leaves out issues and earned commissions, which spend no output. */
export function inputsOf(unit: Unit): OutputRef[] {
  return paymentsOf(unit).flatMap(({ inputs }) =>
    inputs.flatMap(({ unit: source, message_index, output_index }) =>
      source === undefined || message_index === undefined || output_index === undefined
        ? []
        : [{ unit: source, message_index, output_index }],
    ),
  );
}

/** Whether `address` signed the unit or is paid by it, in any asset. */
export function concerns(unit: Unit, address: string): boolean {
  const parties = [...unit.authors, ...paymentsOf(unit).flatMap(({ outputs }) => outputs)];
  return parties.some((party) => party.address === address);
}

/** The one address to pay back. Several authors may be several people, and an agent signs nothing. */
export function payerOf({ authors }: Unit): string | undefined {
  const [author] = authors;
  return authors.length === 1 && author?.authentifiers ? author.address : undefined;
}

export function total(amounts: { amount: bigint }[]): bigint {
  return amounts.reduce((sum, { amount }) => sum + amount, 0n);
}

/** As the unit states it. Only `tps_fee` is covered by its hash. */
export function statedFee(unit: Unit): bigint {
  const parts = [unit.headers_commission, unit.payload_commission, unit.tps_fee, unit.oversize_fee];
  return parts.reduce((sum: bigint, part) => sum + BigInt(part ?? 0), 0n);
}
