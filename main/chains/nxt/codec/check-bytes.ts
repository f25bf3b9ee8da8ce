import { AppError } from '../../../../shared/errors';
import { withPrunableJson } from './attachment-json';
import { fromHex, hash, idOf, sameBytes } from './bytes';
import type { Verification } from './check-transaction';
import type { Json } from './fields';
import { verify } from './keys';
import { decodeTransaction, encodeTransaction } from './transaction-bytes';

const HEADER_BYTES = 176;
const [SENDER, RECIPIENT, SIGNATURE, AFTER_SIGNATURE] = [8, 40, 96, 160];

interface ReportedBytes {
  transactionBytes: string;
  unsignedTransactionBytes?: string;
  prunableAttachmentJSON?: Json;
}

function checkPrunable(bytes: Uint8Array, json: Json): Verification['verdict'] {
  // An upload holds its network's genesis account where others hold their recipient.
  const chain = { genesisAccount: idOf(bytes.subarray(RECIPIENT)) };
  try {
    const whole = withPrunableJson(decodeTransaction(bytes, chain), json);
    if (!sameBytes(encodeTransaction(whole, chain), bytes))
      return JSON.stringify(json).includes('\uFFFD') ? 'unknown' : 'forged';
    // An extension's signature covers only the upload's id.
    return whole.body.kind === 'extend' && whole.body.content ? 'unknown' : 'verified';
  } catch (error) {
    if (error instanceof AppError) return 'unknown';
    throw error;
  }
}

/** Whether these are the bytes of the transaction `id`. The header is enough for that, whatever the type. */
export function checkBytes(id: bigint, reported: ReportedBytes): Verification['verdict'] {
  const bytes = fromHex(reported.transactionBytes);
  const [, versionAndSubtype] = bytes;
  if (versionAndSubtype !== undefined && versionAndSubtype >> 4 !== 1) return 'unknown';
  if (bytes.length < HEADER_BYTES) return 'forged';
  const signature = bytes.subarray(SIGNATURE, AFTER_SIGNATURE);
  const unsigned = Uint8Array.from(bytes).fill(0, SIGNATURE, AFTER_SIGNATURE);
  const { unsignedTransactionBytes: shown, prunableAttachmentJSON: prunable } = reported;
  const isGenuine =
    idOf(hash(unsigned, hash(signature))) === id &&
    (shown === undefined || sameBytes(fromHex(shown), unsigned)) &&
    verify(signature, unsigned, bytes.subarray(SENDER, RECIPIENT));
  if (!isGenuine) return 'forged';
  return prunable ? checkPrunable(bytes, prunable) : 'verified';
}
