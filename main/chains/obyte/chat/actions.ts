import { formatAmount, parseAmount } from '../../../../shared/amounts';
import type { FormValues, Outcome } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import { obyteText } from '../../../../shared/text/obyte';
import type { ActionCall } from '../../../inbox/source';
import { COIN } from '../../../ledgers/ledger';
import { extractLinks, profileLink, type ChatLink } from '../codec/chat-links';
import { disclosed, withhold } from '../codec/private-profile';
import { parsePairingCode, parseUri, type PairingCode } from '../codec/uri';
import { draftLink } from '../open-link';
import { GBYTE } from '../networks';
import { linesOf } from '../posts/post-view';
import { keptProfiles, type KeptProfile } from '../posts/profile-store';
import type { Services } from '../services';
import { paymentUri } from '../wallet/account-keys';
import { describeAsset } from '../wallet/assets';
import { checkProfile } from './received-text';
import type { Chat } from './chat';
import type { Contact } from './contacts';

const { chat: text } = obyteText;
const DONE: Outcome = { kind: 'done' };
const MAX_PROFILES_OFFERED = 200;

function readCode(typed: string): PairingCode {
  const link = parseUri(typed);
  const code = link?.kind === 'pairing' ? link.code : parsePairingCode(typed.trim());
  if (!code) throw new AppError('bad-code', msg('obyte.error.badPairingCode'));
  return code;
}

const opened = (conversationId: string): Outcome => ({ kind: 'conversation', conversationId });

function askAmount(title: string, symbol: string, submitLabel: string, description?: string): Outcome {
  return {
    kind: 'form',
    title,
    description,
    submitLabel,
    fields: [{ name: 'amount', kind: 'text', label: t('obyte.chat.amount', { symbol }) }],
  };
}

function readAmount(values: FormValues, decimals: number): bigint {
  const amount = parseAmount(values.amount ?? '', decimals);
  if (amount <= 0n || amount > Number.MAX_SAFE_INTEGER)
    throw new AppError('bad-amount', msg('obyte.error.badAmount'));
  return amount;
}

async function chooseBot({ client }: Services, chat: Chat, values?: FormValues): Promise<Outcome> {
  const bots = (await (await client()).request('hub/get_bots', undefined)).filter((bot) =>
    parsePairingCode(bot.pairing_code),
  );
  const chosen = bots.find(({ pairing_code }) => pairing_code === values?.bot);
  if (chosen) return opened(await chat.pair(readCode(chosen.pairing_code), chosen.name));
  if (bots.length === 0) throw new AppError('no-bots', msg('obyte.error.noBots'));
  const choices = bots.map(({ pairing_code, name, description }) => ({
    value: pairing_code,
    label: [name, description].filter(Boolean).join(': ').slice(0, 120),
  }));
  const field = {
    name: 'bot',
    kind: 'choice',
    label: t('obyte.chat.bot'),
    hint: t('obyte.chat.botsHint'),
    choices,
    initial: choices[0]?.value,
  } as const;
  return { kind: 'form', title: t('obyte.chat.bot'), submitLabel: t('obyte.chat.pair'), fields: [field] };
}

/** The entries of "New conversation". */
export async function start(
  services: Services,
  chat: Chat,
  action: string,
  values?: FormValues,
): Promise<Outcome> {
  const { name, schemes } = services.network;
  if (action === 'bots') return chooseBot(services, chat, values);
  if (action === 'my-code') {
    const code = await chat.newPairingCode();
    const facts = [{ label: t('obyte.chat.code'), value: code, copy: true }];
    return {
      kind: 'show',
      title: t('obyte.chat.myCode'),
      description: t('obyte.chat.myCodeHint'),
      facts,
      qrCode: `${schemes[0]}:${code}`,
    };
  }
  if (values) return opened(await chat.pair(readCode(values.code ?? '')));
  const fields = [
    { name: 'code', kind: 'text', label: t('obyte.chat.code'), hint: t('obyte.chat.codeHint') } as const,
  ];
  return {
    kind: 'form',
    title: t('obyte.chat.enterCode', { network: name }),
    submitLabel: t('obyte.chat.pair'),
    fields,
  };
}

/** Two forms: which profile, if there are several, and then which of its fields. */
function shareProfile(
  services: Services,
  send: (message: string, shownAs: string) => void,
  values: FormValues = {},
  asked: string[] = [],
): Outcome {
  const profiles = keptProfiles(services).slice(0, MAX_PROFILES_OFFERED);
  const [newest] = profiles;
  if (!newest) throw new AppError('no-profile', msg('obyte.error.noPrivateProfile'));
  const summary = ({ address, src_profile }: KeptProfile): string =>
    `${Object.values(disclosed(src_profile)).join(', ').slice(0, 60)} (${address.slice(0, 8)}…)`;
  const title = t('obyte.chat.handOver');
  // A field's input is named after its profile, so that the second form says which profile it was about.
  const inputName = (profile: KeptProfile, index: number): string => `${profile.payload_hash} ${index}`;
  const answered = profiles.find((profile) => Object.hasOwn(values, inputName(profile, 0)));
  if (answered) {
    const { unit, payload_hash, src_profile: all } = answered;
    const src_profile = withhold(
      all,
      Object.keys(all).filter((_name, index) => values[inputName(answered, index)] === 'yes'),
    );
    const shown = Object.entries(disclosed(src_profile)).map(([label, value]) => ({ label, value }));
    if (shown.length === 0) throw new AppError('no-fields', msg('obyte.error.noFieldTicked'));
    send(
      profileLink({ unit, payload_hash, src_profile }),
      `${t('obyte.chat.profileTitle')}\n${linesOf(shown)}`,
    );
    return DONE;
  }
  const chosen =
    profiles.length === 1 ? newest : profiles.find(({ payload_hash }) => payload_hash === values.profile);
  if (!chosen) {
    const choices = profiles.map((profile) => ({ value: profile.payload_hash, label: summary(profile) }));
    const field = {
      name: 'profile',
      kind: 'choice',
      label: t('obyte.chat.profileTitle'),
      choices,
      initial: newest.payload_hash,
    } as const;
    return { kind: 'form', title, submitLabel: t('obyte.chat.next'), fields: [field] };
  }
  const fields = Object.entries(disclosed(chosen.src_profile)).map(([name, value], index) => ({
    name: inputName(chosen, index),
    kind: 'check' as const,
    label: t('obyte.chat.profileField', { name, value }),
    initial: asked.includes(name) ? 'yes' : 'no',
  }));
  return {
    kind: 'form',
    title,
    description: t('obyte.chat.handOverHint'),
    submitLabel: t('obyte.chat.send'),
    fields,
  };
}

async function follow(
  services: Services,
  chat: Chat,
  contact: Contact,
  link: ChatLink,
  values?: FormValues,
): Promise<Outcome> {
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
        title: t('obyte.link.pairTitle'),
        description: t('obyte.chat.pairVia', { hub: link.code.hub }),
        submitLabel: t('obyte.chat.pair'),
        fields: [],
      };
    case 'profile-request':
      return shareProfile(
        services,
        (message, shownAs) => chat.sendText(contact, message, shownAs),
        values,
        link.fields,
      );
    case 'profile': {
      const { address, attestor, fields, withheld, final } = await checkProfile(services, link.profile);
      const facts = [
        { label: t('obyte.facts.about'), value: address, copy: true },
        { label: t('obyte.facts.attestedBy'), value: attestor, copy: true },
        ...Object.entries(fields).map(([name, value]) => ({
          label: t('obyte.chat.fieldName', { name }),
          value,
        })),
        ...(withheld.length > 0
          ? [{ label: t('obyte.chat.withheld'), value: text.withheldFields(withheld) }]
          : []),
      ];
      return {
        kind: 'show',
        title: t('obyte.chat.profileTitle'),
        description: final ? t('obyte.chat.profileFinal') : t('obyte.chat.profilePending'),
        facts,
      };
    }
    case 'post':
      return { kind: 'confirm', draftId: await draftLink(services, link, contact.name) };
    case 'payment': {
      if (link.transfers.length > 0)
        return { kind: 'confirm', draftId: await draftLink(services, link, contact.name) };
      const { address, asset } = link;
      const { symbol, decimals } = await describeAsset(await services.client(), asset);
      if (!values)
        return askAmount(
          text.buttons.pay([]),
          symbol,
          t('obyte.chat.next'),
          text.buttons.payTo([address], link.posts.length > 0),
        );
      const transfers = [{ address, asset, amount: readAmount(values, decimals) }];
      return { kind: 'confirm', draftId: await draftLink(services, { ...link, transfers }, contact.name) };
    }
  }
}

/** A conversation's menu, and the buttons under its messages. */
export async function act(
  services: Services,
  chat: Chat,
  contact: Contact,
  { actionId, data, values }: ActionCall,
): Promise<Outcome> {
  const [link] = extractLinks(data ?? '').links;
  if (link) return follow(services, chat, contact, link, values);
  if (actionId === 'enter-code') return start(services, chat, actionId, values);
  if (actionId === 'hand-over')
    return shareProfile(services, (message, shownAs) => chat.sendText(contact, message, shownAs), values);
  if (actionId === 'unpair') {
    if (!values)
      return {
        kind: 'form',
        title: t('obyte.chat.unpair'),
        description: t('obyte.chat.unpairHint'),
        submitLabel: t('obyte.chat.unpair'),
        fields: [],
      };
    chat.unpair(contact);
    return DONE;
  }
  const to = (await services.payments.accounts(services.network.id)).find(({ key }) => key !== null)?.address;
  if (!to) throw new AppError('no-account', msg('obyte.error.walletNotOpened'));
  if (actionId === 'send-address') return { kind: 'prefill', text: to };
  if (actionId !== 'ask-payment') throw new AppError('unknown-action', msg('obyte.error.noLongerPossible'));
  if (!values) return askAmount(t('obyte.chat.askForPayment'), GBYTE.symbol, t('obyte.chat.ask'));
  const amount = readAmount(values, GBYTE.decimals);
  // In a chat the official wallet reads this scheme on every network.
  const uri = paymentUri(services.network, { to, assetId: COIN, amount }).replace(/^[^:]+/, 'obyte');
  chat.sendText(contact, `[${t('obyte.chat.asksFor', { amount: formatAmount(amount, GBYTE) })}](${uri})`);
  return DONE;
}
