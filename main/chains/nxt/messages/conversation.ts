import { formatAmount } from '../../../../shared/amounts';
import { msg, type Text } from '../../../../shared/messages/message';
import type { Conversation } from '../../../inbox/source';
import type { Account } from '../../../ledgers/ledger';
import { nxtNetwork, type NxtNetwork } from '../networks';

/** Between an account of the wallet and an address; with itself, for notes. */
export function conversationOf({ networkId, address, label, key }: Account, other: string): Conversation {
  const { name } = nxtNetwork(networkId);
  return {
    key: [networkId, address, other].join(':'),
    title: other === address ? msg('nxt.inbox.noteToSelf') : other,
    subtitle: key?.startsWith('0:') ? name : msg('nxt.inbox.subtitle', { network: name, account: label }),
  };
}

/** Holds the messages that were opened with a shared key. Its key names no accounts. */
export function disclosedOn({ id, name }: NxtNetwork): Conversation {
  return { key: id, title: msg('nxt.inbox.disclosed'), subtitle: name };
}

export function sidesOf(conversationKey: string): { network: NxtNetwork; own?: string; other?: string } {
  const [networkId = '', own, other] = conversationKey.split(':');
  return { network: nxtNetwork(networkId), own, other };
}

export function amountInWords(units: bigint, network: NxtNetwork): Text {
  const amount = formatAmount(units, network);
  return network.kind === 'practice' ? msg('nxt.inbox.playMoney', { amount }) : amount;
}
