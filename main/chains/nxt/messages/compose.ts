import { MAX_MESSAGE_CHARACTERS } from '../../../../shared/inbox-limits';
import type { ComposerData, FormValues, OutcomeData } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import type { Ledgers } from '../../../ledgers/feature';
import type { Account } from '../../../ledgers/ledger';
import type { PaymentPath } from '../../../payments/payments';
import type { Log } from '../../../storage/log';
import type { Accounts } from '../../../wallet/accounts';
import { requireAddress } from '../codec/address';
import type { NxtNetwork } from '../networks';
import { ownContent } from '../wallet/prepare';
import { amountInWords, sidesOf } from './conversation';
import { writeMessageBody, type MessageBody } from './message-body';

/** The IV, and at least one byte of padding. */
const ENCRYPTION_BYTES = 17;
const LEAST_FEE_BY_AMOUNT = 5n;

function choicesOf(options: FormValues): { encrypted: boolean; prunable: boolean } {
  return { encrypted: options.privacy !== 'public', prunable: options.keep !== 'permanent' };
}

function leastFee({ fees }: NxtNetwork, isPermanentEncrypted: boolean): bigint {
  return fees === 'by-amount'
    ? LEAST_FEE_BY_AMOUNT
    : fees.base + (isPermanentEncrypted ? fees.encrypted : 0n);
}

export async function ownAccount(
  network: NxtNetwork,
  address: string | undefined,
  accounts: Pick<Accounts, 'list'>,
): Promise<Account> {
  const account = (await accounts.list(network.id)).find((own) => own.address === address);
  if (!account) throw new AppError('unknown-account', msg('nxt.error.accountGone'));
  return account;
}

export function composer(
  conversationKey: string,
  options: FormValues,
  { ledgers, log }: { ledgers: Pick<Ledgers, 'isOn' | 'open'>; log: Log },
): ComposerData {
  const { network, own, other } = sidesOf(conversationKey);
  const closed = (unavailable: Text): ComposerData => ({
    unavailable,
    maxCharacters: 0,
    options: [],
    costsFee: true,
  });
  if (!own) return closed(msg('nxt.inbox.disclosedOnly'));
  if (!ledgers.isOn(network.id)) return closed(msg('nxt.inbox.networkOff', { network: network.name }));
  if (own === other && network.fragile) return closed(msg('nxt.inbox.noNotes', { network: network.name }));
  // A practice network starts on demand, and looking at a conversation is a demand for its news.
  ledgers.open(network.id).catch((error: unknown) => log.warn('A network could not be opened', error));

  const { encrypted, prunable } = choicesOf(options);
  const { limits, minLifetime } = network;
  const room = prunable ? limits.prunable : encrypted ? limits.encrypted : limits.message;
  const bytes = room - (encrypted ? ENCRYPTION_BYTES : 0);
  const readers = !encrypted ? 'anyone' : own === other ? 'onlyYou' : 'bothSides';
  const fee = amountInWords(leastFee(network, encrypted && !prunable), network);
  return {
    maxCharacters: Math.min(bytes, MAX_MESSAGE_CHARACTERS),
    maxFileBytes: bytes,
    costsFee: true,
    hint: msg(`nxt.inbox.hint.${readers}`, { bytes, fee }),
    options: [
      {
        name: 'privacy',
        label: msg('nxt.inbox.privacy'),
        kind: 'choice',
        initial: 'encrypted',
        choices: [
          { value: 'encrypted', label: msg('nxt.inbox.encrypted') },
          { value: 'public', label: msg('nxt.inbox.plain') },
        ],
      },
      {
        name: 'keep',
        label: msg('nxt.inbox.keep'),
        kind: 'choice',
        initial: 'prunable',
        choices: [
          { value: 'prunable', label: msg('nxt.inbox.prunable', { seconds: minLifetime }) },
          { value: 'permanent', label: msg('nxt.inbox.permanent') },
        ],
      },
    ],
  };
}

export async function send(
  conversationKey: string,
  { options, ...body }: MessageBody & { options: FormValues },
  { accounts, payments }: { accounts: Pick<Accounts, 'list'>; payments: Pick<PaymentPath, 'draft'> },
): Promise<OutcomeData> {
  const { network, own, other = '' } = sidesOf(conversationKey);
  const account = await ownAccount(network, own, accounts);
  const content = ownContent({
    to: requireAddress(other, network),
    message: writeMessageBody(body),
    ...choicesOf(options),
  });
  const draft = await payments.draft({ networkId: network.id, accountId: account.id, content });
  return { kind: 'confirm', draftId: draft.id };
}
