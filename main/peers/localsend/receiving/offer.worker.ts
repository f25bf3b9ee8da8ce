import { serialize } from 'node:v8';
import { answerParent } from '../../../support/threads';
import { inSlices } from '../../transfers/slices';
import { decodeOffer, type WireOffer } from '../wire';

/** The files go back in serialised slices, since receiving 50,000 objects at once would itself stall the core. */
async function decode(bytes: Uint8Array): Promise<{ offer: WireOffer; slices: Uint8Array[] }> {
  const offer = await decodeOffer(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if ('text' in offer) return { offer, slices: [] };
  const slices: Uint8Array[] = [];
  for await (const files of inSlices(offer.files)) slices.push(serialize(files));
  return { offer: { ...offer, files: [] }, slices };
}
export type DecodeOffer = typeof decode;

void answerParent(decode);
