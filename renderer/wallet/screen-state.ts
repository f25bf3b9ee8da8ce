import { create } from 'zustand';
import type { LinkView } from '../../shared/contract/wallet';
import { navigate } from '../core/navigation';

/** What is typed, or an amount from a link, which cannot be written out until its token is known. */
export type WantedAmount = { typed: string } | { units: string } | 'all';

export interface SendForm {
  to?: string;
  link?: LinkView;
  assetId?: string;
  wanted?: WantedAmount;
  memo?: string;
}

interface WalletScreenState {
  networkId?: string;
  accountId?: string;
  /** The Send form, while it is open or waits for its network to be turned on. */
  sending?: Pick<SendForm, 'to' | 'link'>;
  /** What that form holds by now, so that the wallet locking itself loses no typing. */
  typed?: SendForm;
}

/** Where the user is in the Wallet screen. It outlasts a visit to another screen. */
export const useWalletScreen = create<WalletScreenState>(() => ({}));

export function showNetwork(networkId: string): void {
  useWalletScreen.setState({ networkId, accountId: undefined, sending: undefined });
}

export function showAccount(accountId: string | undefined): void {
  useWalletScreen.setState({ accountId });
}

export function setSending(sending: WalletScreenState['sending']): void {
  useWalletScreen.setState({ sending, typed: undefined });
}

export function keepTyped(typed: SendForm): void {
  useWalletScreen.setState({ typed });
}

/** Opens the Send form on the link's own network. */
export function payLink(link: LinkView): void {
  useWalletScreen.setState({ networkId: link.networkId, sending: { link }, typed: undefined });
  navigate('wallet');
}
