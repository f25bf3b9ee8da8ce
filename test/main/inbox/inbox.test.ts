import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { ConversationSource, NewMessage } from '../../../main/inbox/source';
import { msg } from '../../../shared/messages/message';
import { tempDir } from '../../support/core';
import { openInbox } from '../../support/inbox';

const chat = { key: 'chat', title: 'Ana', subtitle: 'Test' };

async function start(source?: Partial<ConversationSource>) {
  const dir = tempDir();
  const inbox = await openInbox(dir, source);
  onTestFinished(inbox.close);
  const store = (key: string, more: Partial<NewMessage> = {}) =>
    inbox.box.store(chat, { key, direction: 'in', at: 1, text: key, ...more });
  const search = async (query: string) =>
    (await inbox.handlers['inbox.search']({ query })).hits.map(({ text }) => text);
  return { ...inbox, dir, store, search, conversationId: inbox.box.open(chat) };
}

test('a message is stored once, counted as unread once, and announced without its text', async () => {
  const { store, handlers, notifications, conversationId } = await start();
  expect([store('secret'), store('secret'), store('more'), store('old', { quiet: true })]).toEqual([
    true,
    false,
    true,
    true,
  ]);
  expect(await handlers['inbox.unread']()).toEqual({ count: 2 });
  expect(notifications).toMatchObject([{ title: 'Ana', body: 'New message' }]);
  await handlers['inbox.markRead']({ conversationId });
  expect(await handlers['inbox.unread']()).toEqual({ count: 0 });
});

test('pages follow a ledger’s times, and skip none of equal time', async () => {
  const { store, handlers, conversationId } = await start();
  for (const [key, at] of Object.entries({ e: 9, b: 5, c: 5, d: 5, a: 2 }))
    store(key, { at, ledgerTime: at });
  const pages: string[] = [];
  for (let before: string | undefined, more = true; more;) {
    const page = await handlers['inbox.messages']({ conversationId, before, limit: 2 });
    pages.push(page.messages.map(({ text }) => text).join(''));
    [before, more] = [page.messages[0].id, page.more];
  }
  expect(pages).toEqual(['de', 'bc', 'a']);
});

test('search finds word beginnings in any script, whatever the case and accents', async () => {
  const { store, search, box } = await start();
  const texts = [
    'La traducción de Marcos',
    'internationalisation',
    'مَرْحَبًا بكم',
    '马可福音翻译完成',
    'สวัสดีครับ',
    'サーバーの設定',
    'a "quoted" OR x*',
  ];
  for (const text of texts) store(text);
  const queries = ['marc TRADUCCION', 'internationali', 'مرحبا', '福音', 'ครับ', 'サーバ', '"quoted" OR x*'];
  for (const [index, query] of queries.entries()) expect(await search(query)).toEqual([texts[index]]);
  for (const query of ['marcos lucas', 'internationaliz', '音福', '*', ''])
    expect(await search(query)).toEqual([]);
  box.update(chat.key, texts[0], { text: 'Lucas' });
  expect([await search('marcos'), await search('lucas')]).toEqual([[], ['Lucas']]);
});

test('a locked inbox gives nothing away, but still notes a delivery', async () => {
  const { store, search, box, vault, handlers, conversationId } = await start();
  store('harvest');
  await vault.handlers['vault.lock']();
  await expect(search('harvest')).rejects.toMatchObject({ code: 'locked' });
  expect(() => handlers['inbox.messages']({ conversationId, limit: 5 })).toThrow(
    expect.objectContaining({ code: 'locked' }),
  );
  expect(() => store('later')).toThrow(expect.objectContaining({ code: 'locked' }));
  expect(box.has(chat.key, 'later')).toBe(false);
  box.update(chat.key, 'harvest', { delivery: 'delivered' });
});

test('files and buttons go back to their source unchanged, within its limits', async () => {
  const calls: unknown[] = [];
  const record = (...given: unknown[]) => (calls.push(given), { kind: 'done' as const });
  const { store, handlers, dir, conversationId } = await start({
    act: record,
    send: async (...given) => record(...given),
  });
  const file = { name: 'a.bin', bytes: Buffer.from([0, 255]) };
  store('offer', { file, actions: [{ id: 'pay', label: 'Pay', data: 'hidden' }] });
  const [{ id: messageId }] = (await handlers['inbox.messages']({ conversationId, limit: 5 })).messages;
  const path = join(dir, 'a.bin');
  await handlers['inbox.saveFile']({ messageId, path });
  expect(readFileSync(path)).toEqual(file.bytes);

  await handlers['inbox.act']({ on: { messageId }, actionId: 'pay' });
  const send = (text: string) => handlers['inbox.send']({ conversationId, text, path, options: {} });
  await send('hi');
  expect(calls).toEqual([
    [{ conversationKey: 'chat', messageKey: 'offer', actionId: 'pay', data: 'hidden' }],
    ['chat', { text: 'hi', file, options: {} }],
  ]);
  await expect(send('far too long')).rejects.toMatchObject({ code: 'message-too-long' });
  writeFileSync(path, '12345');
  await expect(send('hi')).rejects.toMatchObject({ code: 'file-too-large' });
});

test('our own words are stored as messages and can be searched, and a name is never read as one', async () => {
  const { store, box, handlers, conversationId } = await start();
  const line = msg('inbox.noMessages');
  store('line', { text: line, notes: [line] });
  const { hits } = await handlers['inbox.search']({ query: 'messages yet' });
  expect(hits).toMatchObject([{ conversationId, text: line, notes: [line] }]);

  const lookalike = JSON.stringify(line);
  box.open({ key: 'theirs', title: lookalike, subtitle: line });
  box.open({ key: 'ours', title: line, subtitle: 'Test' });
  expect((await handlers['inbox.conversations']({ limit: 2 })).conversations).toMatchObject([
    { title: line, subtitle: 'Test' },
    { title: lookalike, subtitle: line },
  ]);
});

test('a damaged message says so, hides no other, and is kept', async () => {
  const { store, box, handlers, conversationId, context, vault } = await start();
  for (const key of ['misshapen', 'garbled', 'sound']) store(key);
  const damage = { misshapen: vault.seal('{"text":7}'), garbled: new Uint8Array(64) };
  for (const [key, sealed] of Object.entries(damage)) {
    context.db.run('UPDATE messages SET sealed = ? WHERE key = ?', [sealed, key]);
    box.update(chat.key, key, { notes: ['later'] });
    expect(context.db.get('SELECT 1 FROM messages WHERE sealed = ?', [sealed])).toBeDefined();
  }
  const unreadable = { text: '', problem: msg('inbox.unreadable') };
  const { messages } = await handlers['inbox.messages']({ conversationId, limit: 5 });
  expect(messages).toMatchObject([unreadable, unreadable, { text: 'sound' }]);
});
