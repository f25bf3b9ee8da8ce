import type { Content } from '../../../ledgers/ledger';
import type { AssetOutput } from '../codec/payments';
import type { Post } from '../codec/posts';
import type { BlindedFields } from '../codec/private-profile';
import type { Payer } from '../codec/uri';

/** What a unit is to do. */
export interface Intent extends Payer {
  transfers: AssetOutput[];
  posts: Post[];
  /** The fields behind its private attestations, which stay on this computer. */
  privateFields?: BlindedFields[];
}

export const asContent = (intent: Intent): Content => ({ kind: 'own', value: intent });
