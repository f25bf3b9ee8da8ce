import { expect, onTestFinished, test } from 'vitest';
import { requireAddress } from '../../../../main/chains/nxt/codec/address';
import { ENGLISH, inLanguage, setLanguage } from '../../../../shared/messages/language';
import { PSEUDO_LANGUAGE } from '../../../../shared/messages/pseudo-language';
import { t } from '../../../../shared/messages/translate';
import { startCore } from '../../../support/core';
import { plainText, startNxtNode, startNxtUser, useNodes } from '../../../support/nxt';

const pseudo = (code) => inLanguage(PSEUDO_LANGUAGE, () => t(code));

test('what is stored beside a message follows a later change of language', async () => {
  const node = await startNxtNode();
  const ana = await startNxtUser('nxt-testnet', { start: false });
  node.submit({ recipient: requireAddress(ana.address, node.network), message: plainText('Hello') });
  node.settle();
  await useNodes(ana, 'nxt-testnet', [node.url]);
  await ana.refresh();
  await expect.poll(async () => (await ana.call('inbox.unread')).count).toBe(1);

  await ana.call('app.setLanguage', { language: 'en-XB' });
  const [{ id, subtitle }] = (await ana.call('inbox.conversations', {})).conversations;
  expect(subtitle).toBe(pseudo('nxt.network.testnet'));
  expect((await ana.call('inbox.messages', { conversationId: id })).messages).toMatchObject([
    { text: 'Hello', notes: [pseudo('nxt.inbox.plain'), pseudo('nxt.inbox.permanent')] },
  ]);
});

test('the practice node and the command’s cost are in English whatever the language', async () => {
  const node = await startNxtNode();
  const { call } = await startCore({ start: false });
  onTestFinished(() => setLanguage(ENGLISH));
  setLanguage(PSEUDO_LANGUAGE);

  const reply = await fetch(`${node.url}?requestType=parseTransaction&transactionBytes=00`);
  const words = 'These bytes are not a transaction that Satchel can read: they are cut short.';
  expect(await reply.json()).toEqual({ errorCode: 4, errorDescription: words, error: words });

  const { spending } = await call('nxt.call', {
    node: node.url,
    networkId: 'nxt-testnet',
    requestType: 'sendMessage',
    params: [
      ['secretPhrase', 'nxt test alice'],
      ['message', 'Hello'],
    ],
  });
  expect(spending!.cost).toBe('On Nxt testnet, this pays a fee of 1 NXT.');
});
