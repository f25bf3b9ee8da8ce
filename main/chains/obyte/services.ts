import type { Context } from '../../context';
import type { PaymentPath } from '../../payments/payments';
import type { Vault } from '../../vault/vault';
import type { LightClient } from './light-client';
import type { ObyteNetwork } from './networks';
import type { Questions } from '../../ledgers/posts/questions';
import type { TrustedWitnesses } from './trusted-witnesses';

/** What the lazily loaded parts are built with, for one network. */
export interface Services {
  context: Context;
  network: ObyteNetwork;
  vault: Vault;
  payments: PaymentPath;
  trusted: TrustedWitnesses;
  questions: Questions;
  /** Throws `network-off`. */
  client: () => Promise<LightClient>;
}
