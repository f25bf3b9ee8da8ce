import { expect, onTestFinished, test } from 'vitest';
import { requireAddress } from '../../../../main/chains/nxt/codec/address';
import { english } from '../../../../shared/messages/en';
import { ENGLISH, setLanguage } from '../../../../shared/messages/translate';
import { startCore } from '../../../support/core';
import { plainText, startNxtNode, startNxtUser, useNodes } from '../../../support/nxt';

function switchLanguage() {
  const marked = Object.entries(english).map(([code, words]) => [code, `«${words}»`]);
  setLanguage({ tag: 'fr', catalogue: Object.fromEntries(marked) });
  onTestFinished(() => setLanguage(ENGLISH));
}

test('what is stored beside a message follows a later change of language', async () => {
  const node = await startNxtNode();
  const ana = await startNxtUser('nxt-testnet', { start: false });
  node.submit({ recipient: requireAddress(ana.address, node.network), message: plainText('Hello') });
  node.settle();
  await useNodes(ana, 'nxt-testnet', [node.url]);
  await ana.refresh();
  await expect.poll(async () => (await ana.call('inbox.unread')).count).toBe(1);

  switchLanguage();
  const [{ id, subtitle }] = (await ana.call('inbox.conversations', {})).conversations;
  expect(subtitle).toBe('«Nxt testnet»');
  expect((await ana.call('inbox.messages', { conversationId: id })).messages).toMatchObject([
    { text: 'Hello', notes: ['«Public»', '«On the network for ever»'] },
  ]);
});

test('the practice node and the command speak English whatever the language', async () => {
  const node = await startNxtNode();
  const { call } = await startCore({ start: false });
  switchLanguage();

  const reply = await fetch(`${node.url}?requestType=parseTransaction&transactionBytes=00`);
  const words = 'These bytes are not a transaction that Satchel can read: they are cut short.';
  expect(await reply.json()).toEqual({ errorCode: 4, errorDescription: words, error: words });

  const request = { node: node.url, networkId: 'nxt-testnet' };
  await expect(
    call('nxt.call', { ...request, requestType: 'getBlock', params: [['height', '99']] }),
  ).rejects.toMatchObject({ message: 'The node did not accept the request ("height").' });
  const { spending } = await call('nxt.call', {
    ...request,
    requestType: 'sendMessage',
    params: [
      ['secretPhrase', 'nxt test alice'],
      ['message', 'Hello'],
    ],
  });
  expect(spending!.cost).toBe('On Nxt testnet, this pays a fee of 1 NXT.');
});
