import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, startCli } from '../../support/commands';
import { startCore, tempDir } from '../../support/core';
import { JUDE, manyChunks, projectZip, saveIn } from '../../support/translations';

test('import, library and export', async () => {
  const dir = tempDir();
  const run = (...args: string[]) => runCli(args, { profile: join(dir, 'profile') });
  const first = saveIn(dir, await projectZip({ '01/01.txt': '\\v 1 One' }, { finished_chunks: ['01-01'] }));
  const second = saveIn(dir, await projectZip({ '01/02.txt': '\\v 2 Two' }));

  expect((await run('import', first)).result).toMatchObject({
    projects: [{ id: JUDE, textFiles: 1, finished: 1, conflicts: 0 }],
  });
  expect(await run('import', second)).toMatchObject({
    code: 1,
    result: { error: { code: 'project-exists', message: expect.stringContaining('--existing') } },
  });
  expect((await run('import', second, '--existing', 'merge')).code).toBe(0);
  expect((await run('library')).result).toMatchObject({
    projects: [{ id: JUDE, textFiles: 2, finished: 1, conflicts: 0 }],
  });
  const file = join(dir, 'jude.usfm');
  expect((await run('export', JUDE, '--out', file)).result).toEqual({ file });
  expect(readFileSync(file, 'utf8')).toContain('\\v 1 One\n\\v 2 Two');
});

test('an import that is killed as it writes leaves the old project or the new one, whole', async () => {
  const dir = tempDir();
  const profileDir = join(dir, 'profile');
  const before = await startCore({ profileDir, start: false });
  const [old] = await before.call('library.import', {
    path: saveIn(dir, await projectZip({ '01/01.txt': 'Old' })),
  });
  await before.close();

  const archive = saveIn(dir, await projectZip(manyChunks(2000)));
  const journal = join(profileDir, 'satchel.db-wal');
  const command = startCli(['import', archive, '--existing', 'replace'], { profile: profileDir });
  const isWriting = () => existsSync(journal) && statSync(journal).size > 0;
  await expect.poll(() => isWriting() || command.child.exitCode !== null, { interval: 1 }).toBe(true);
  await command.stop('SIGKILL');

  const after = await startCore({ profileDir, start: false });
  const [project] = await after.call('library.list');
  const { chapters } = await after.call('library.read', { id: JUDE });
  expect([project!.textFiles, chapters.length]).toEqual(
    project!.sha256 === old!.sha256 ? [1, 1] : [2000, 25],
  );
  expect(await after.call('library.import', { path: archive, existing: 'replace' })).toMatchObject([
    { textFiles: 2000 },
  ]);
});
