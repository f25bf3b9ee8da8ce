import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/files';
import { importCase, saveIn } from '../support/translations';
import { appEnvironment, appFlags, expect, test } from './fixtures';

test('starts that come together leave one app, which asks about every file', async ({ command, dir }) => {
  const home = join(dir, 'ana');
  mkdirSync(home);
  const names = ['a.tstudio', 'b.tstudio', 'c.tstudio'];
  const starts = names.map((name) =>
    spawn(
      process.env.TEST_ELECTRON!,
      [
        join(projectRoot, 'dist/electron.cjs'),
        ...appFlags(join(home, 'profile')),
        saveIn(dir, importCase('minimal'), name),
      ],
      { env: appEnvironment(home), stdio: 'ignore' },
    ),
  );
  const ended = starts.map((start) => once(start, 'exit'));
  try {
    await expect
      .poll(() => starts.filter(({ exitCode }) => exitCode === 0).length, { timeout: 120_000 })
      .toBe(2);
    const call = async (...args: string[]) => (await command('ana', ['call', ...args]).done).result;
    const asked = async () => {
      const [alert] = (await call('alerts.list')).result;
      const offered =
        alert && (await call('library.offeredFiles', JSON.stringify({ offerId: alert.subject })));
      return offered?.files.map(({ name }: { name: string }) => name).sort();
    };
    await expect.poll(asked, { timeout: 60_000 }).toEqual(names);
  } finally {
    for (const start of starts) start.kill();
    await Promise.all(ended);
  }
});

test('a wallet that cannot be read is reported, and a file to open is still asked about', async ({
  launch,
  dir,
}) => {
  mkdirSync(join(dir, 'ana', 'profile', 'vault.json'), { recursive: true });
  const ana = await launch('ana', [saveIn(dir, importCase('minimal'), 'jude.tstudio')]);
  await expect.poll(async () => JSON.stringify(await ana.call('alerts.list'))).toContain('jude.tstudio');
  expect(readFileSync(join(ana.profile, 'satchel.log'), 'utf8')).toContain('The start was cut short');
});

test('dates and numbers follow the system’s language', async ({ launch, command, dir }) => {
  const ana = await launch('ana', ['--lang=de'], { LANGUAGE: 'de', LC_ALL: 'de_DE.UTF-8' });
  const file = join(dir, 'draft.bin');
  writeFileSync(file, Buffer.alloc(1500));
  await expect.poll(async () => (await ana.call('peers.self')).port).not.toBeNull();
  command('ben', ['send', file, '--to', `127.0.0.1:${(await ana.call('peers.self')).port}`]);
  await expect(ana.page.getByRole('main')).toContainText(/1,5\skB · \d\d:\d\d(?!\s[AP]M)/);
});

test('when the other screens cannot be loaded, they say so and Nearby still works', async ({ launch }) => {
  const ana = await launch('ana');
  // The failed request is expected here, and no fault.
  ana.page.removeAllListeners('console');
  await ana.app.evaluate(({ session }) =>
    session
      .fromPartition('satchel')
      .webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: url.includes('all-features') })),
  );
  await ana.page.reload();
  await ana.goTo('Library');
  await expect(ana.page.getByRole('main')).toContainText('Close Satchel and open it again.');
  await ana.check('not-loaded');
  await ana.goTo('Nearby');
  await expect(ana.page.getByRole('main')).toContainText('Others see this device as');
});
