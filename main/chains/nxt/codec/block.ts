import { concatBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';
import { fromHex, hash, idOf, integer } from './bytes';
import { HashField, HexField, IdField, IntField, SignatureField } from './fields';
import { accountIdOf, verify } from './keys';

const SIGNATURE_BYTES = 64;

/** A block's signed fields, as the API names them. The genesis block has no previous one. */
export const BlockHeader = z.object({
  version: z.int(),
  timestamp: IntField,
  previousBlock: IdField.optional(),
  numberOfTransactions: IntField,
  totalAmountNQT: IdField,
  totalFeeNQT: IdField,
  payloadLength: IntField,
  payloadHash: HashField,
  generatorPublicKey: HashField,
  generationSignature: HexField.max(128),
  previousBlockHash: HashField.optional(),
  blockSignature: SignatureField,
});
export type BlockHeader = z.infer<typeof BlockHeader>;

export function encodeUnsignedBlock(header: Omit<BlockHeader, 'blockSignature'>): Uint8Array {
  return concatBytes(
    integer(header.version, 4),
    integer(header.timestamp, 4),
    integer(BigInt(header.previousBlock ?? 0), 8),
    integer(header.numberOfTransactions, 4),
    integer(BigInt(header.totalAmountNQT), 8),
    integer(BigInt(header.totalFeeNQT), 8),
    integer(header.payloadLength, 4),
    fromHex(header.payloadHash),
    fromHex(header.generatorPublicKey),
    fromHex(header.generationSignature),
    fromHex(header.previousBlockHash ?? '00'.repeat(32)),
  );
}

export function encodeBlock(header: BlockHeader): Uint8Array {
  return concatBytes(encodeUnsignedBlock(header), fromHex(header.blockSignature));
}

/** Whether id, forger and signature fit the header. The forger's stake cannot be checked from here. */
export function checkBlock(
  block: BlockHeader & { block: string; generator: string },
): 'verified' | 'forged' | 'unknown' {
  if (block.version < 3) return 'unknown';
  const bytes = encodeBlock(block);
  const key = fromHex(block.generatorPublicKey);
  const sound =
    String(idOf(hash(bytes))) === block.block &&
    String(accountIdOf(key)) === block.generator &&
    verify(bytes.subarray(-SIGNATURE_BYTES), bytes.subarray(0, -SIGNATURE_BYTES), key);
  return sound ? 'verified' : 'forged';
}
