import { expect } from 'vitest';
import { t } from '../../../shared/messages/translate';
import { profileOn, testHub } from './profiles';

export const start = ({ call }, action, values?) =>
  call('inbox.act', { on: { sourceId: 'obyte' }, actionId: `obyte/${action}`, values });
export const codeOf = async (profile) => (await start(profile, 'my-code')).facts[0].value;
export const conversationsOf = async ({ call }) => (await call('inbox.conversations', {})).conversations;

export function chatOf({ call }, conversationId) {
  const messages = async () =>
    (await call('inbox.messages', { conversationId })).messages.filter(
      ({ text }) => ![t('obyte.chat.paired'), t('obyte.chat.pairingAsked')].includes(text),
    );
  return {
    messages,
    texts: async () => (await messages()).map(({ text }) => text),
    deliveries: async () => (await messages()).flatMap(({ delivery }) => delivery ?? []),
    notice: async () => (await call('inbox.conversation', { conversationId })).composer.notice?.text,
    send: (text) => call('inbox.send', { conversationId, text }),
    menu: (actionId, values?) => call('inbox.act', { on: { conversationId }, actionId, values }),
    press: (message, index, values?) =>
      call('inbox.act', { on: { messageId: message.id }, actionId: message.actions[index].id, values }),
    async received(count) {
      const incoming = async () => (await messages()).filter(({ direction }) => direction === 'in');
      await expect.poll(incoming).toHaveLength(count);
      return (await incoming()).at(-1);
    },
  };
}

export async function paired(funds = 0) {
  const hub = await testHub();
  const [ana, ben] = [
    await profileOn(hub, { name: 'Ana', funds }),
    await profileOn(hub, { name: 'Ben', funds }),
  ];
  const code = await codeOf(ana);
  const { conversationId } = await start(ben, 'enter-code', { code: ` obyte:${code}\n` });
  await expect.poll(() => conversationsOf(ben)).toMatchObject([{ title: 'Ana' }]);
  const [{ id, title }] = await conversationsOf(ana);
  expect(title).toBe('Ben');
  return {
    hub,
    ana,
    ben,
    code,
    anas: chatOf(ana, id),
    bens: chatOf(ben, conversationId),
    ids: { ana: id, ben: conversationId },
  };
}
