import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCore } from '../../support/core';

async function restartWith(change: (content: string) => string) {
  const first = await startCore({ start: false });
  await first.call('app.setTheme', { theme: 'dark' });
  await first.close();
  const file = join(first.profileDir, 'settings.json');
  const content = change(readFileSync(file, 'utf8'));
  writeFileSync(file, content);
  return { content, ...(await startCore({ start: false, profileDir: first.profileDir })) };
}

test.each([
  ['empty', () => ''],
  ['cut short', (content: string) => content.slice(0, 20)],
  ['all NUL', (content: string) => '\0'.repeat(content.length)],
])('a settings file that is %s is kept, and the last good copy is used', async (_, damage) => {
  const { call, profileDir, content } = await restartWith(damage);
  expect((await call('app.info')).theme).toBe('dark');
  const [kept] = readdirSync(profileDir).filter((name) => name.startsWith('settings.json.damaged'));
  expect(readFileSync(join(profileDir, kept!), 'utf8')).toBe(content);
  expect(await call('alerts.list')).toMatchObject([{ title: 'Your settings file was damaged' }]);
});

test('a byte-order mark is no damage', async () => {
  const { call } = await restartWith((content) => `\ufeff${content.replace('dark', 'light')}`);
  expect((await call('app.info')).theme).toBe('light');
  expect(await call('alerts.list')).toEqual([]);
});
