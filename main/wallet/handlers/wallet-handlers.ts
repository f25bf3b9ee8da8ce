import type { Handlers } from '../../../shared/contract/define';
import type { walletCalls } from '../../../shared/contract/wallet';

type All = Handlers<typeof walletCalls>;

/** Some of the `wallet.*` calls, by the rest of their names. */
export type WalletHandlers<Name extends string> = Pick<All, Extract<keyof All, `wallet.${Name}`>>;
