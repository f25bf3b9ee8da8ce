import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeTree } from '../support/trees';
import { expect, test } from './fixtures';

/** An Electron archive that holds one file. */
function asarArchive() {
  const index = JSON.stringify({ files: { 'inner.txt': { size: 5, offset: '0' } } }).padEnd(64);
  const sizes = Uint32Array.of(4, index.length + 8, index.length + 4, index.length);
  return Buffer.concat([Buffer.from(sizes.buffer), Buffer.from(`${index}inner`)]);
}

test('an .asar file is sent and received as the file that it is', async ({ launch, command, dir }) => {
  const archive = asarArchive();
  const folder = writeTree(join(dir, 'program'), { 'app.asar': archive });
  const ana = await launch('ana');
  await expect.poll(async () => (await ana.call('peers.self')).port).not.toBeNull();
  const [there, back] = ['there', 'back'].map((name) => join(dir, name));
  const receive = (label: string, into: string, ...flags: string[]) =>
    command(label, ['receive', '--into', into, '--yes', '--once', ...flags]);

  // Ana's commands use her running app, so it is Electron that reads and writes.
  for (const [sender, source, receiver, into] of [
    ['ana', folder, receive('ben', there, '--port', '0'), there],
    ['ben', join(there, 'program'), receive('ana', back), back],
  ] as const) {
    const to = `127.0.0.1:${(await receiver.waitForLine()).port}`;
    const sent = await command(sender, ['send', source, '--to', to]).done;
    expect(sent.result).toMatchObject({ files: 1, bytes: archive.length });
    expect((await receiver.done).code).toBe(0);
    expect(readdirSync(into)).toEqual(['program']);
    expect(readFileSync(join(into, 'program/app.asar'))).toEqual(archive);
  }
});

for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  test(`${signal} closes the app's database`, async ({ launch }) => {
    test.skip(process.platform === 'win32', 'A signal cannot be sent there.');
    const ana = await launch('ana');
    await ana.call('app.setTheme', { theme: 'dark' });
    const journal = join(ana.profile, 'satchel.db-wal');
    expect(existsSync(journal)).toBe(true);
    ana.app.process().kill(signal);
    expect(await ana.exited).toBe(0);
    expect(existsSync(journal)).toBe(false);
  });
}
