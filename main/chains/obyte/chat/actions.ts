import { formatAmount, parseAmount } from '../../../../shared/amounts';
import type { FormValues, OutcomeData } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { isolate } from '../../../../shared/format';
import { msg, type Message } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import type { ActionCall } from '../../../inbox/source';
import { COIN } from '../../../ledgers/ledger';
import { extractLinks, type ChatLink } from '../codec/chat-links';
import type { LightClient } from '../light-client';
import { GBYTE } from '../networks';
import { draftLink, type DraftUses } from '../open-link';
import { paymentUri } from '../wallet/account-keys';
import { describeAsset } from '../wallet/assets';
import type { Chat } from './chat';
import type { Contact } from './contacts';
import { checkProfile, payeesOf } from './received-text';
import { shareProfile } from './share-profile';
import { opened, start } from './starters';

const DONE: OutcomeData = { kind: 'done' };

interface ActionUses extends DraftUses {
  chat: Chat;
  /** Throws `network-off`. */
  client: () => Promise<LightClient>;
}

function askAmount(title: Message, symbol: string, submitLabel: Message, description?: Message): OutcomeData {
  return {
    kind: 'form',
    title,
    description,
    submitLabel,
    fields: [{ name: 'amount', kind: 'text', label: msg('obyte.chat.amount', { symbol }) }],
  };
}

function readAmount(values: FormValues, decimals: number): bigint {
  const amount = parseAmount(values.amount ?? '', decimals);
  if (amount <= 0n || amount > Number.MAX_SAFE_INTEGER)
    throw new AppError('bad-amount', msg('obyte.error.badAmount'));
  return amount;
}

async function followLink(
  uses: ActionUses,
  contact: Contact,
  link: ChatLink,
  values?: FormValues,
): Promise<OutcomeData> {
  const { chat } = uses;
  switch (link.kind) {
    case 'command':
      chat.sendText(contact, link.text);
      return DONE;
    case 'suggest-command':
      return { kind: 'prefill', text: link.text };
    case 'pairing':
      if (values) return opened(await chat.pair(link.code));
      return {
        kind: 'form',
        title: msg('obyte.link.pairTitle'),
        description: msg('obyte.chat.pairVia', { hub: link.code.hub }),
        submitLabel: msg('obyte.chat.pair'),
        fields: [],
      };
    case 'profile-request':
      return shareProfile(chat, contact, values, link.fields);
    case 'profile': {
      const { address, attestor, fields, withheld, final } = await checkProfile(
        { ...uses, profiles: chat.profiles },
        link.profile,
      );
      const facts = [
        { label: msg('obyte.facts.about'), value: address, copy: true },
        { label: msg('obyte.facts.attestedBy'), value: attestor, copy: true },
        ...Object.entries(fields).map(([name, value]) => ({
          label: msg('obyte.chat.fieldName', { name }),
          value,
        })),
        ...(withheld.length > 0
          ? [
              {
                label: msg('obyte.chat.withheld'),
                value: msg('obyte.chat.withheldFields', {
                  count: withheld.length,
                  names: withheld.map(isolate),
                }),
              },
            ]
          : []),
      ];
      return {
        kind: 'show',
        title: msg('obyte.chat.profileTitle'),
        description: final ? msg('obyte.chat.profileFinal') : msg('obyte.chat.profilePending'),
        facts,
      };
    }
    case 'post':
      return { kind: 'confirm', draftId: await draftLink(uses, link, contact.name) };
    case 'payment': {
      if (link.transfers.length > 0)
        return { kind: 'confirm', draftId: await draftLink(uses, link, contact.name) };
      const { address, asset } = link;
      const { symbol, decimals } = await describeAsset(await uses.client(), asset);
      if (!values)
        return askAmount(msg('obyte.chat.buttons.payAny'), symbol, msg('obyte.chat.next'), payeesOf(link));
      const transfers = [{ address, asset, amount: readAmount(values, decimals) }];
      return { kind: 'confirm', draftId: await draftLink(uses, { ...link, transfers }, contact.name) };
    }
  }
}

/** A conversation's menu, and the buttons under its messages. */
export async function act(
  uses: ActionUses,
  contact: Contact,
  { actionId, data, values }: ActionCall,
): Promise<OutcomeData> {
  const { network, wallet, chat } = uses;
  const [link] = extractLinks(data ?? '').links;
  if (link) return followLink(uses, contact, link, values);
  if (actionId === 'enter-code') return start(uses, actionId, values);
  if (actionId === 'hand-over') return shareProfile(chat, contact, values);
  if (actionId === 'unpair') {
    if (!values)
      return {
        kind: 'form',
        title: msg('obyte.chat.unpair'),
        description: msg('obyte.chat.unpairHint'),
        submitLabel: msg('obyte.chat.unpair'),
        fields: [],
      };
    chat.unpair(contact);
    return DONE;
  }
  const to = (await wallet.accounts.list(network.id)).find(({ key }) => key !== null)?.address;
  if (!to) throw new AppError('no-account', msg('obyte.error.walletNotOpened'));
  if (actionId === 'send-address') return { kind: 'prefill', text: to };
  if (actionId !== 'ask-payment') throw new AppError('unknown-action', msg('obyte.error.noLongerPossible'));
  if (!values) return askAmount(msg('obyte.chat.askForPayment'), GBYTE.symbol, msg('obyte.chat.ask'));
  const amount = readAmount(values, GBYTE.decimals);
  // In a chat the official wallet reads this scheme on every network.
  const uri = paymentUri(network, { to, assetId: COIN, amount }).replace(/^[^:]+/, 'obyte');
  chat.sendText(contact, `[${t('obyte.chat.asksFor', { amount: formatAmount(amount, GBYTE) })}](${uri})`);
  return DONE;
}
