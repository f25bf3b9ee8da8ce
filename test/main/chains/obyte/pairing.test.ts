import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../../../main/storage/database';
import { migrations } from '../../../../main/storage/migrations';
import { t } from '../../../../shared/messages/translate';
import { tempDir } from '../../../support/core';
import { chatOf, codeOf, conversationsOf, paired, start } from '../../../support/obyte/chats';
import { profileOn, testHub } from '../../../support/obyte/profiles';
import { PASSWORD } from '../../../support/wallet';

const DAY = 24 * 3600_000;
const enter = async (profile, code) =>
  chatOf(profile, (await start(profile, 'enter-code', { code })).conversationId);
const newestChat = async (profile) => chatOf(profile, (await conversationsOf(profile))[0].id);

test('a used code is shown as not accepted, and what was written is sent once a new one is', async () => {
  const { hub, ana, ben, bens, anas, code } = await paired();
  const cy = await profileOn(hub, { name: 'Cy' });
  await ana.call('vault.lock');
  const cys = await enter(cy, code);
  await cys.send('one');
  expect(await cys.notice()).toBe(t('obyte.chat.awaitingAnswer'));
  await ana.call('vault.unlock', { password: PASSWORD });
  await expect.poll(cys.notice).toBe(t('obyte.chat.needsNewCode'));
  await cys.send('two');
  expect(await cys.texts()).toEqual(['one', t('obyte.chat.codeRefused'), 'two']);
  expect(await cys.deliveries()).toEqual(['waiting', 'waiting']);
  expect(await conversationsOf(ana)).toHaveLength(1);

  await cys.menu('enter-code', { code: await codeOf(ana) });
  await expect.poll(cys.deliveries).toEqual(['sent', 'sent']);
  expect(await cys.notice()).toBeUndefined();
  await expect.poll(async () => (await newestChat(ana)).texts()).toEqual(['one', 'two']);

  // Entering one's own used code again spoils nothing.
  await enter(ben, code);
  await bens.send('again');
  await anas.received(1);
  await anas.send('yes');
  expect((await bens.received(1)).text).toBe('yes');
  expect(await bens.notice()).toBeUndefined();
});

test('codes, dates and order follow the hub’s clock, not this computer’s', async () => {
  const hub = await testHub();
  let hubTime = Date.UTC(2027, 0, 1);
  hub.now = () => hubTime;
  const [ana, ben] = [await profileOn(hub, { name: 'Ana' }), await profileOn(hub, { name: 'Ben' })];
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2010, 0, 1), shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  const [code, stale] = [await codeOf(ana), await codeOf(ana)];
  vi.setSystemTime(Date.UTC(2042, 0, 1));
  const bens = await enter(ben, code);
  await expect.poll(bens.notice).toBeUndefined();
  const anas = await newestChat(ana);

  await ana.call('vault.lock');
  await bens.send('while you were away');
  await expect.poll(bens.deliveries).toEqual(['sent']);
  vi.setSystemTime(Date.UTC(2010, 0, 1));
  hubTime += 31 * DAY;
  await ana.call('vault.unlock', { password: PASSWORD });
  await anas.received(1);
  await anas.send('back now');
  const days = (await anas.messages()).map(({ at }) => new Date(at).toISOString().slice(0, 10));
  expect(days).toEqual(['2027-01-01', '2027-02-01']);

  await bens.received(1);
  await bens.menu('unpair', {});
  await enter(ben, stale);
  await expect.poll(bens.notice).toBe(t('obyte.chat.needsNewCode'));
});

test('the first release’s contacts count as paired only if they ever answered', () => {
  const file = join(tempDir(), 'satchel.db');
  const old = openDatabase(file, migrations.slice(0, 8));
  for (const [id, isPaired, direction] of [
    [1, 1, 'in'],
    [2, 1, 'out'],
    [3, 0, 'in'],
  ]) {
    old.run("INSERT INTO obyte_contacts VALUES (?, 'obyte', '', 'hub', '', ?)", [`key ${id}`, isPaired]);
    old.run("INSERT INTO conversations VALUES (?, 'obyte', ?, '', '', 0, 0)", [id, `key ${id}`]);
    old.run("INSERT INTO messages VALUES (NULL, ?, '', ?, 0, NULL, x'', '')", [id, direction]);
  }
  old.run("INSERT INTO obyte_outbox (contact_key, letter) VALUES ('key 2', 'sealed')");
  old.close();

  const db = openDatabase(file, migrations);
  onTestFinished(() => db.close());
  expect(db.all('SELECT hubs, state FROM obyte_contacts ORDER BY key')).toEqual(
    ['paired', 'asked', 'ended'].map((state) => ({ hubs: 'hub', state })),
  );
  expect(db.all('SELECT letter, held FROM obyte_outbox')).toEqual([{ letter: 'sealed', held: 0 }]);
});
