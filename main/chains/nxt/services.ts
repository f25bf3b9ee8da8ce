import type { Context } from '../../context';
import type { Inbox } from '../../inbox/feature';
import type { Wallet } from '../../wallet/wallet';
import type { PaymentPath } from '../../payments/payments';
import type { Vault } from '../../vault/vault';
import type { Ledgers } from '../../ledgers/feature';
import type { Client } from './client/client';
import type { MessageQueue } from './messages/queue';

export interface Uses {
  ledgers: Pick<Ledgers, 'register' | 'open' | 'isOn'>;
  vault: Pick<Vault, 'isOpen' | 'onChange' | 'deriveKey' | 'secret' | 'setSecret' | 'includeInBackup'>;
  payments: Pick<PaymentPath, 'draft' | 'accounts'>;
  inbox: Pick<Inbox, 'addSource'>;
  wallet: Pick<Wallet, 'accounts'>;
}

/** What the parts of this folder share. They are loaded on first use, since the curve arithmetic is heavy. */
export interface Services extends Uses {
  context: Context;
  arrivals: MessageQueue;
  /** Opens the network, and throws if it is off. */
  clientOf: (networkId: string) => Promise<Client>;
}
