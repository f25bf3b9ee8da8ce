import { MAX_MESSAGE_CHARACTERS } from '../../../../shared/inbox-limits';
import type { ComposerView, FormValues, Outcome } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import type { Account } from '../../../ledgers/ledger';
import { requireAddress } from '../codec/address';
import type { NxtNetwork } from '../networks';
import type { Services } from '../services';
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
  { payments }: Services,
): Promise<Account> {
  const account = (await payments.accounts(network.id)).find((own) => own.address === address);
  if (!account) throw new AppError('unknown-account', msg('nxt.error.accountGone'));
  return account;
}

export function composer(
  conversationKey: string,
  options: FormValues,
  { ledgers, context }: Services,
): ComposerView {
  const { network, own, other } = sidesOf(conversationKey);
  const closed = (unavailable: string): ComposerView => ({
    unavailable,
    maxCharacters: 0,
    options: [],
    costsFee: true,
  });
  if (!own) return closed(t('nxt.inbox.disclosedOnly'));
  if (!ledgers.isOn(network.id)) return closed(t('nxt.inbox.networkOff', { network: network.name }));
  if (own === other && network.fragile) return closed(t('nxt.inbox.noNotes', { network: network.name }));
  // A practice network starts on demand, and looking at a conversation is a demand for its news.
  ledgers
    .open(network.id)
    .catch((error: unknown) => context.log.warn('A network could not be opened', error));

  const { encrypted, prunable } = choicesOf(options);
  const { limits, minLifetime } = network;
  const room = prunable ? limits.prunable : encrypted ? limits.encrypted : limits.message;
  const bytes = room - (encrypted ? ENCRYPTION_BYTES : 0);
  const readers = !encrypted
    ? t('nxt.draft.anyone')
    : own === other
      ? t('nxt.draft.onlyYou')
      : t('nxt.draft.bothSides');
  const fee = amountInWords(leastFee(network, encrypted && !prunable), network);
  return {
    maxCharacters: Math.min(bytes, MAX_MESSAGE_CHARACTERS),
    maxFileBytes: bytes,
    costsFee: true,
    hint: t('nxt.inbox.hint', { readers, bytes, fee }),
    options: [
      {
        name: 'privacy',
        label: t('nxt.inbox.privacy'),
        kind: 'choice',
        initial: 'encrypted',
        choices: [
          { value: 'encrypted', label: t('nxt.inbox.encrypted') },
          { value: 'public', label: t('nxt.inbox.plain') },
        ],
      },
      {
        name: 'keep',
        label: t('nxt.inbox.keep'),
        kind: 'choice',
        initial: 'prunable',
        choices: [
          { value: 'prunable', label: t('nxt.inbox.prunable', { seconds: minLifetime }) },
          { value: 'permanent', label: t('nxt.inbox.permanent') },
        ],
      },
    ],
  };
}

export async function send(
  conversationKey: string,
  { options, ...letter }: MessageBody & { options: FormValues },
  services: Services,
): Promise<Outcome> {
  const { network, own, other = '' } = sidesOf(conversationKey);
  const account = await ownAccount(network, own, services);
  const content = ownContent({
    to: requireAddress(other, network),
    message: writeMessageBody(letter),
    ...choicesOf(options),
  });
  const draft = await services.payments.draft({ networkId: network.id, accountId: account.id, content });
  return { kind: 'confirm', draftId: draft.id };
}
