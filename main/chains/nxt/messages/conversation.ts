import { formatAmount } from '../../../../shared/amounts';
import { t } from '../../../../shared/messages/translate';
import type { Conversation } from '../../../inbox/source';
import type { Account } from '../../../ledgers/ledger';
import { nxtNetwork, type NxtNetwork } from '../networks';

/** Between an account of the wallet and an address; with itself, for notes. */
export function conversationOf({ networkId, address, label, key }: Account, other: string): Conversation {
  const { name } = nxtNetwork(networkId);
  return {
    key: [networkId, address, other].join(':'),
    title: other === address ? t('nxt.inbox.noteToSelf') : other,
    subtitle: key?.startsWith('0:') ? name : t('nxt.inbox.subtitle', { network: name, account: label }),
  };
}

/** Holds the messages that were opened with a shared key. It has no sides. */
export function disclosedOn({ id, name }: NxtNetwork): Conversation {
  return { key: id, title: t('nxt.inbox.disclosed'), subtitle: name };
}

export function sidesOf(conversationKey: string): { network: NxtNetwork; own?: string; other?: string } {
  const [networkId = '', own, other] = conversationKey.split(':');
  return { network: nxtNetwork(networkId), own, other };
}

export function amountInWords(units: bigint, network: NxtNetwork): string {
  const amount = formatAmount(units, network);
  return network.kind === 'practice' ? t('nxt.inbox.playMoney', { amount }) : amount;
}
