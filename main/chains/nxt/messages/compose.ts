import { MAX_MESSAGE_CHARACTERS } from '../../../../shared/inbox-limits';
import type { ComposerView, FormValues, Outcome } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { nxtErrors } from '../../../../shared/text/errors/nxt';
import { nxtText } from '../../../../shared/text/nxt';
import type { Account } from '../../../ledgers/ledger';
import { requireAddress } from '../codec/address';
import type { NxtNetwork } from '../networks';
import type { Services } from '../services';
import { ownContent } from '../wallet/prepare';
import { amountInWords, sidesOf } from './conversation';
import { writeLetter, type Letter } from './letter';

const text = nxtText.inbox;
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
  if (!account) throw new AppError('unknown-account', nxtErrors.accountGone);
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
  if (!own) return closed(text.disclosedOnly);
  if (!ledgers.isOn(network.id)) return closed(text.networkOff(network.name));
  if (own === other && network.fragile) return closed(text.noNotes(network.name));
  // A practice network starts on demand, and looking at a conversation is a demand for its news.
  ledgers
    .open(network.id)
    .catch((error: unknown) => context.log.warn('A network could not be opened', error));

  const { encrypted, prunable } = choicesOf(options);
  const { limits, minLifetime } = network;
  const room = prunable ? limits.prunable : encrypted ? limits.encrypted : limits.message;
  const bytes = room - (encrypted ? ENCRYPTION_BYTES : 0);
  const readers = !encrypted
    ? nxtText.draft.anyone
    : own === other
      ? nxtText.draft.onlyYou
      : nxtText.draft.bothSides;
  const fee = amountInWords(leastFee(network, encrypted && !prunable), network);
  return {
    maxCharacters: Math.min(bytes, MAX_MESSAGE_CHARACTERS),
    maxFileBytes: bytes,
    costsFee: true,
    hint: text.hint(readers, bytes, fee),
    options: [
      {
        name: 'privacy',
        label: text.privacy,
        kind: 'choice',
        initial: 'encrypted',
        choices: [
          { value: 'encrypted', label: text.encrypted },
          { value: 'public', label: text.plain },
        ],
      },
      {
        name: 'keep',
        label: text.keep,
        kind: 'choice',
        initial: 'prunable',
        choices: [
          { value: 'prunable', label: text.prunable(minLifetime) },
          { value: 'permanent', label: text.permanent },
        ],
      },
    ],
  };
}

export async function send(
  conversationKey: string,
  { options, ...letter }: Letter & { options: FormValues },
  services: Services,
): Promise<Outcome> {
  const { network, own, other = '' } = sidesOf(conversationKey);
  const account = await ownAccount(network, own, services);
  const content = ownContent({
    to: requireAddress(other, network),
    message: writeLetter(letter),
    ...choicesOf(options),
  });
  const draft = await services.payments.draft({ networkId: network.id, accountId: account.id, content });
  return { kind: 'confirm', draftId: draft.id };
}
