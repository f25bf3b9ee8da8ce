import { z } from 'zod';
import { fault } from '../../../../shared/parse';
import { ParentsQuote } from '../codec/compose';
import { TempKeyPackage, type DeviceMessage } from '../codec/device-message';
import { Address } from '../codec/posts';
import { LinkProof, WITNESS_COUNT } from '../codec/proof';
import { AddressText, Ball, Hash, Joint, Seconds, Whole, type Unit } from '../codec/unit';

export const Witnesses = z
  .array(Address)
  .length(WITNESS_COUNT)
  .refine(
    (addresses) => new Set(addresses).size === WITNESS_COUNT,
    fault('obyte.fieldFault.expectedWitnesses'),
  );

/** Newest first, of which only the newest matters. */
const elected = <Value extends z.ZodType>(value: Value): z.ZodType<z.output<Value>> =>
  z
    .tuple([z.object({ value })], z.unknown())
    .transform(([newest]) => (newest as { value: z.output<Value> }).value);

const Name = z.string().max(1000);
const Balance = z.object({ stable: Whole, pending: Whole });
const Vote = z.object({ address: AddressText, unit: z.string(), timestamp: Whole, value: z.unknown() });

/** The shape of each request's reply. */
export const REPLIES = {
  get_peers: z.array(z.string()),
  get_witnesses: Witnesses,
  get_joint: z.object({ joint: Joint.optional(), joint_not_found: z.string().optional() }),
  post_joint: z.literal('accepted'),
  heartbeat: z.unknown(),
  subscribe: z.literal('subscribed'),
  catchup: z.object({
    status: z.literal('current').optional(),
    unstable_mc_joints: z.array(Joint).optional(),
    stable_last_ball_joints: z.array(Joint).optional(),
    witness_change_and_definition_joints: z.array(Joint).optional(),
    proofchain_balls: z.array(Ball).optional(),
  }),
  get_hash_tree: z.object({ balls: z.array(Ball) }),
  get_last_mci: Whole,
  get_last_stable_unit_props: z.object({
    unit: Hash,
    main_chain_index: Whole,
    timestamp: Seconds.optional(),
  }),
  get_system_vars: z.object({ op_list: elected(Witnesses), threshold_size: elected(z.int().positive()) }),
  get_system_var_votes: z.object({
    votes: z.record(z.string(), z.array(Vote)),
    balances: z.record(z.string(), z.number()),
  }),
  custom: z.unknown(),
  'hub/deliver': z.literal('accepted'),
  'hub/get_temp_pubkey': TempKeyPackage,
  'hub/temp_pubkey': z.literal('updated'),
  'hub/enable_notification': z.literal('ok'),
  'hub/disable_notification': z.literal('ok'),
  'hub/get_bots': z
    .array(z.object({ id: z.number(), name: Name, pairing_code: Name, description: z.string().nullish() }))
    .max(1000),
  'hub/get_asset_metadata': z.object({
    metadata_unit: Hash,
    registry_address: AddressText,
    suffix: Name.nullish(),
  }),
  // Left to `parseHistoryReply`.
  'light/get_history': z.unknown(),
  'light/get_link_proofs': LinkProof,
  'light/get_parents_and_last_ball_and_witness_list_unit': ParentsQuote,
  'light/get_attestation': z.union([Hash, z.literal('')]),
  'light/get_attestations': z.array(
    z.object({ unit: Hash, attestor_address: AddressText, profile: z.unknown() }),
  ),
  'light/pick_divisible_coins_for_amount': z.object({
    inputs_with_proofs: z.array(z.object({ input: z.record(z.string(), z.unknown()) })),
    total_amount: Whole,
  }),
  'light/get_definition': z.array(z.unknown()).nullable(),
  'light/get_balances': z.record(z.string(), z.record(z.string(), Balance)),
  'light/get_profile_units': z.array(Hash),
} satisfies Record<keyof Params, z.ZodType>;

export interface HistoryRequest {
  witnesses: readonly string[];
  addresses?: string[];
  requested_joints?: string[];
  known_stable_units?: string[];
  min_mci?: number;
}

export interface Params {
  get_peers: undefined;
  get_witnesses: undefined;
  get_joint: string;
  post_joint: { unit: Unit };
  heartbeat: undefined;
  subscribe: { subscription_id: string; last_mci: number; library_version: string };
  catchup: { witnesses: string[]; last_stable_mci: number; last_known_mci: number };
  get_hash_tree: { from_ball: string; to_ball: string };
  get_last_mci: undefined;
  get_last_stable_unit_props: undefined;
  get_system_vars: undefined;
  get_system_var_votes: undefined;
  custom: unknown;
  'hub/deliver': DeviceMessage;
  'hub/get_temp_pubkey': string;
  'hub/temp_pubkey': z.infer<typeof TempKeyPackage>;
  'hub/enable_notification': string;
  'hub/disable_notification': string;
  'hub/get_bots': undefined;
  'hub/get_asset_metadata': string;
  'light/get_history': HistoryRequest;
  'light/get_link_proofs': string[];
  'light/get_parents_and_last_ball_and_witness_list_unit': {
    witnesses?: readonly string[];
    from_addresses: string[];
    output_addresses: string[];
    max_aa_responses?: number;
  };
  'light/get_attestation': { attestor_address: string; field: string; value: string };
  'light/get_attestations': { address: string };
  'light/pick_divisible_coins_for_amount': {
    asset?: string;
    addresses: string[];
    last_ball_mci: number;
    amount: number;
    spend_unconfirmed?: 'own' | 'none' | 'all';
  };
  'light/get_definition': string;
  'light/get_balances': string[];
  'light/get_profile_units': string[];
}

export type Command = keyof Params;
export type Reply<C extends Command> = z.output<(typeof REPLIES)[C]>;
