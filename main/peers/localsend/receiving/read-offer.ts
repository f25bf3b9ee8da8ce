import { deserialize } from 'node:v8';
import { pace } from '../../../support/pace';
import { askThread } from '../../../support/threads';
import type { DecodeOffer } from './offer.worker';
import { decodeOffer, type WireFile, type WireOffer } from '../wire';

/** `JSON.parse` cannot pause, and needs about 10 ms for an offer of this size. */
const MAX_INLINE_BYTES = 1_000_000;

/** As `decodeOffer`, but a long offer is read in a thread, so that the core keeps answering. */
export async function readOffer(bytes: Buffer): Promise<WireOffer> {
  if (bytes.length <= MAX_INLINE_BYTES) return decodeOffer(bytes);
  const { offer, slices } = await askThread<DecodeOffer>('offer.worker.cjs', bytes);
  if ('text' in offer) return offer;
  for (const slice of slices) {
    await pace();
    offer.files.push(...(deserialize(slice) as WireFile[]));
  }
  return offer;
}
