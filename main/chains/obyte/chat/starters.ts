import type { FieldData, FormValues, OutcomeData } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { parsePairingCode, parseUri, type PairingCode } from '../codec/uri';
import type { LightClient } from '../light-client';
import type { ObyteNetwork } from '../networks';
import type { Chat } from './chat';

interface Uses {
  network: ObyteNetwork;
  chat: Pick<Chat, 'pair' | 'newPairingCode'>;
  client: () => Promise<LightClient>;
}

function readCode(typed: string): PairingCode {
  const link = parseUri(typed);
  const code = link?.kind === 'pairing' ? link.code : parsePairingCode(typed.trim());
  if (!code) throw new AppError('bad-code', msg('obyte.error.badPairingCode'));
  return code;
}

export const opened = (conversationId: string): OutcomeData => ({ kind: 'conversation', conversationId });

async function chooseBot({ client, chat }: Uses, values?: FormValues): Promise<OutcomeData> {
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
  const field: FieldData = {
    name: 'bot',
    kind: 'choice',
    label: msg('obyte.chat.bot'),
    hint: msg('obyte.chat.botsHint'),
    choices,
    initial: choices[0]?.value,
  };
  return { kind: 'form', title: msg('obyte.chat.bot'), submitLabel: msg('obyte.chat.pair'), fields: [field] };
}

/** The entries of "New conversation". */
export async function start(uses: Uses, action: string, values?: FormValues): Promise<OutcomeData> {
  const { chat, network } = uses;
  const { name, schemes } = network;
  if (action === 'bots') return chooseBot(uses, values);
  if (action === 'my-code') {
    const code = await chat.newPairingCode();
    const facts = [{ label: msg('obyte.chat.code'), value: code, copy: true }];
    return {
      kind: 'show',
      title: msg('obyte.chat.myCode'),
      description: msg('obyte.chat.myCodeHint'),
      facts,
      qrCode: `${schemes[0]}:${code}`,
    };
  }
  if (values) return opened(await chat.pair(readCode(values.code ?? '')));
  const fields = [
    { name: 'code', kind: 'text', label: msg('obyte.chat.code'), hint: msg('obyte.chat.codeHint') } as const,
  ];
  return {
    kind: 'form',
    title: msg('obyte.chat.enterCode', { network: name }),
    submitLabel: msg('obyte.chat.pair'),
    fields,
  };
}
