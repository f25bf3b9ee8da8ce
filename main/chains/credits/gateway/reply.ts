import { z } from 'zod';
import type { CreditsBlock } from '../../../../shared/contract/credits';
import { AppError } from '../../../../shared/errors';
import { parseOrFail } from '../../../../shared/parse';
import { msg } from '../../../../shared/messages/message';
import { COINS_PATTERN } from '../amounts';
import { parseExactJson } from '../exact-json';
import { badReply, NODE_PAGE_CAP } from '../limits';

const TIME_FIELD = 0;

const orNull = <Schema extends z.ZodType>(schema: Schema): z.ZodDefault<z.ZodNullable<Schema>> =>
  schema.nullable().default(null);

const Coins = z.string().regex(COINS_PATTERN, 'expected a decimal amount');
const Hex = z
  .string()
  .regex(/^[\da-f]*$/i, 'expected hex')
  .toLowerCase();
const Base58 = orNull(z.string().regex(/^[1-9A-HJ-NP-Za-km-z]{0,88}$/, 'expected base58'));
const Integer = z.union([z.int(), z.string().regex(/^-?\d{1,20}$/)]).transform(String);
// The gateway writes bytes that are all zero as the word "null", in quotes.
const digest = (bytes: number): z.ZodType<string | null> =>
  orNull(z.union([z.literal('null').transform(() => '00'.repeat(bytes)), Hex.max(2 * bytes)]));
const Hash = digest(32);
const Signature = digest(64);

const UserFields = orNull(
  z.array(
    z
      .object({
        Key: z.int(),
        Integer: orNull(Integer),
        Bytes: orNull(z.union([z.literal('null'), Hex])),
        Money: orNull(Coins),
      })
      .transform((field) => ({
        key: field.Key,
        integer: field.Integer,
        bytes: field.Bytes,
        money: field.Money,
      })),
  ),
);

const Approvals = orNull(
  z.array(
    z
      .object({ Key: z.int(), Value: Signature })
      .transform(({ Key, Value }) => ({ index: Key, signature: Value })),
  ),
);

const Transaction = z
  .object({
    InnerID: Integer,
    Source: Base58,
    Target: Base58,
    Sum: Coins,
    MaxFee: orNull(Coins),
    ActualFee: orNull(Coins),
    UserFields,
    Signature,
  })
  .transform((transaction) => ({
    innerId: transaction.InnerID,
    source: transaction.Source,
    target: transaction.Target,
    sum: transaction.Sum,
    maxFee: transaction.MaxFee,
    actualFee: transaction.ActualFee,
    userFields: transaction.UserFields,
    signature: transaction.Signature,
  }));

const IntroducedWallet = z
  .object({ Key: Base58, Id: Integer })
  .transform(({ Key, Id }) => ({ key: Key, id: Id }));
const TrustedNode = z
  .object({ Id: Base58, Signature })
  .transform((node) => ({ id: node.Id, signature: node.Signature }));
const ContractApproval = z
  .object({ Key: Base58, CallSequence: Integer, Signatures: Approvals })
  .transform(({ Key, CallSequence, Signatures }) => ({
    key: Key,
    callSequence: CallSequence,
    signatures: Signatures,
  }));

/** A block has no timestamp of its own: one of its user fields holds the digits of Unix ms. */
function timeOf(fields: CreditsBlock['userFields']): number | null {
  const hex = fields?.find((field) => field.key === TIME_FIELD)?.bytes ?? '';
  return /^(3\d){1,15}$/.test(hex) ? Number(Buffer.from(hex, 'hex').toString()) : null;
}

const Block = z
  .object({
    Sequence: z.int().min(0),
    Version: orNull(z.int()),
    Hash,
    PreviousHash: Hash,
    UserFields,
    RoundCost: orNull(Coins),
    Transactions: orNull(z.array(Transaction)),
    IntroducedWallets: orNull(z.array(IntroducedWallet)),
    TrustedNodes: orNull(z.array(TrustedNode)),
    TrustedApproval: Approvals,
    ContractsApproval: orNull(z.array(ContractApproval)),
  })
  .transform((block): CreditsBlock => ({
    sequence: block.Sequence,
    hash: block.Hash,
    time: timeOf(block.UserFields),
    previousHash: block.PreviousHash,
    version: block.Version,
    roundCost: block.RoundCost,
    userFields: block.UserFields,
    transactions: block.Transactions,
    introducedWallets: block.IntroducedWallets,
    trustedNodes: block.TrustedNodes,
    trustedApproval: block.TrustedApproval,
    contractsApproval: block.ContractsApproval,
  }));

const Wrapper = z.object({ success: z.boolean(), message: z.string().nullish() });

function unwrap(status: number, body: string): unknown[] | undefined {
  const json = parseExactJson(body);
  const wrapper = Wrapper.safeParse(json).data;
  if (status === 404 || status === 405) throw new AppError('not-supported', msg('credits.error.noGateway'));
  if (status !== 200 || wrapper?.success === false)
    throw new AppError('node-error', msg('credits.error.gatewayFailed', { status }));
  if (Array.isArray(json)) return json as unknown[];
  if (!wrapper) throw badReply(msg('credits.badReply.notABlockList'));
  const inner = parseExactJson(wrapper.message ?? '');
  return Array.isArray(inner) ? inner : undefined;
}

/**
 * Reads a reply of either generation: a bare list, or since July 2020 that list as a string in a wrapper.
 * Gives nothing where the wrapper says "success" around an error's text.
 */
export function readGatewayReply(status: number, body: string): CreditsBlock[] | undefined {
  const list = unwrap(status, body);
  if (list && list.length > NODE_PAGE_CAP) throw badReply(msg('credits.badReply.extraBlocks'));
  return list?.map((block) =>
    parseOrFail(Block, block, {
      code: 'bad-reply',
      problem: msg('credits.error.badBlockField'),
    }),
  );
}
