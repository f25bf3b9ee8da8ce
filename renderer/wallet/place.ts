import { create } from 'zustand';
import type { LinkView } from '../../shared/contract/wallet';
import { navigate } from '../core/navigation';

interface Place {
  networkId?: string;
  accountId?: string;
  /** The Send form, while it is open or waits for its network to be turned on. */
  sending?: { to?: string; link?: LinkView };
}

/** Where the user is in the Wallet screen. It outlasts a visit to another screen. */
export const usePlace = create<Place>(() => ({}));

export function showNetwork(networkId: string): void {
  usePlace.setState({ networkId, accountId: undefined, sending: undefined });
}

export function showAccount(accountId: string | undefined): void {
  usePlace.setState({ accountId });
}

export function setSending(sending: Place['sending']): void {
  usePlace.setState({ sending });
}

/** Opens the Send form on the link's own network. */
export function payLink(link: LinkView): void {
  usePlace.setState({ networkId: link.networkId, sending: { link } });
  navigate('wallet');
}
