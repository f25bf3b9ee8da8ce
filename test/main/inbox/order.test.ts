import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { NewMessage } from '../../../main/inbox/source';
import { openDatabase } from '../../../main/storage/database';
import { migrations } from '../../../main/storage/migrations';
import { tempDir } from '../../support/core';
import { openInbox } from '../../support/inbox';

const inYear = (year: number) => Date.UTC(year, 0, 1);

async function start() {
  const { box, handlers, close } = await openInbox(tempDir());
  onTestFinished(close);
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const list = async () => (await handlers['inbox.conversations']({ limit: 10 })).conversations;
  return {
    box,
    handlers,
    list,
    titles: async () => (await list()).map(({ title }) => title),
    store: (title: string, text: string, more: Partial<NewMessage> = {}) =>
      box.store(
        { key: title, title, subtitle: '' },
        { key: text, text, direction: 'in', at: Date.now(), ...more },
      ),
    /** Read two at a time, as the window pages. */
    async texts(title: string) {
      const conversationId = (await list()).find((each) => each.title === title)!.id;
      const texts: string[] = [];
      for (let before: string | undefined, more = true; more;) {
        const page = await handlers['inbox.messages']({ conversationId, before, limit: 2 });
        texts.unshift(...page.messages.map(({ text }) => text));
        [before, more] = [page.messages[0].id, page.more];
      }
      return texts;
    },
  };
}

test('a new message goes last and its conversation first, wherever the clock has jumped', async () => {
  const { store, texts, list, titles, box, handlers } = await start();
  const years = [2026, 2010, 2041, 2026, 2010];
  const sent = years.map((_year, index) => `word ${index}`);
  for (const [index, year] of years.entries()) {
    vi.setSystemTime(inYear(year));
    for (const title of ['Ben', 'Ana']) {
      store(title, sent[index]);
      expect((await list())[0]).toMatchObject({ title, preview: sent[index], lastAt: inYear(year) });
    }
  }
  expect(await texts('Ana')).toEqual(sent);
  const { hits } = await handlers['inbox.search']({ query: 'word' });
  expect(hits.map(({ at }) => at)).toEqual(years.flatMap((year) => [inYear(year), inYear(year)]).reverse());
  box.open({ key: 'new', title: 'Cy', subtitle: '' });
  expect(await titles()).toEqual(['Cy', 'Ana', 'Ben']);
});

test('a sender’s date is shown, and orders nothing', async () => {
  const { store, texts, titles } = await start();
  store('Ana', 'early', { at: inYear(2041) });
  store('Ana', 'late', { at: inYear(2010) });
  store('Ben', 'now');
  expect([await texts('Ana'), await titles()]).toEqual([
    ['early', 'late'],
    ['Ben', 'Ana'],
  ]);
});

test('a ledger’s messages keep its order, and old history does not lift its conversation', async () => {
  const { store, texts, titles, list } = await start();
  const onLedger = (title: string, year: number, quiet: boolean) =>
    store(title, String(year), { at: inYear(year), ledgerTime: inYear(year), quiet });
  vi.setSystemTime(inYear(2026));
  store('Ben', 'hello');
  vi.setSystemTime(inYear(2010));
  for (const year of [2020, 2018]) onLedger('Ana', year, true);
  onLedger('Cy', 2019, true);
  expect(await titles()).toEqual(['Ben', 'Ana', 'Cy']);
  for (const year of [2025, 2024]) onLedger('Ana', year, false);
  store('Ben', 'long ago', { at: inYear(2015), quiet: true });
  expect(await texts('Ana')).toEqual(['2018', '2020', '2024', '2025']);
  expect(await texts('Ben')).toEqual(['long ago', 'hello']);
  expect(await list()).toMatchObject([
    { title: 'Ana', lastAt: inYear(2025) },
    { title: 'Ben', lastAt: inYear(2026) },
    { title: 'Cy' },
  ]);
});

test('what the first release stored under a fallen clock is put back in order', () => {
  const file = join(tempDir(), 'satchel.db');
  const old = openDatabase(file, migrations.slice(0, 8));
  const conversations = [
    ['nxt', 20],
    ['link', 100],
    ['obyte', 200],
    ['link', 50],
  ];
  for (const [index, [source, lastAt]] of conversations.entries())
    old.run("INSERT INTO conversations VALUES (?, ?, ?, '', '', ?, 0)", [index + 1, source, index, lastAt]);
  for (const [id, at] of [
    [2, 100],
    [3, 200],
    [2, 5],
    [1, 20],
    [1, 10],
  ])
    old.run("INSERT INTO messages VALUES (NULL, ?, ?, 'in', ?, NULL, x'', '')", [id, at, at]);
  old.close();

  const db = openDatabase(file, migrations);
  onTestFinished(() => db.close());
  const column = (sql: string) => db.all<object>(sql).flatMap(Object.values);
  expect(column('SELECT at FROM messages ORDER BY position')).toEqual([10, 20, 100, 200, 5]);
  expect(column('SELECT last_at FROM conversations ORDER BY position DESC')).toEqual([5, 200, 50, 20]);
});
