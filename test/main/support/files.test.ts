import nodeFs, { existsSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ensureFolder, removeFileSync, removeTreeSync } from '../../../main/support/files';
import { writeFileAtomic, writeFileAtomicSync } from '../../../main/support/write-atomic';
import { tempDir } from '../../support/core';
import { readTree, writeTree } from '../../support/trees';

// Neither Linux nor Wine shows the faults of the first two tests, so Node is made to act as it does on Windows.

test('a drive’s root, which Windows refuses to make, counts as made', () => {
  const root = writeTree(tempDir(), { file: '' });
  const refusal = Object.assign(new Error('operation not permitted, mkdir'), { code: 'EPERM' });
  const mkdir = vi.spyOn(nodeFs, 'mkdirSync').mockImplementation(() => {
    throw refusal;
  });
  onTestFinished(() => mkdir.mockRestore());
  expect(() => ensureFolder(root)).not.toThrow();
  for (const name of ['absent', 'file']) expect(() => ensureFolder(join(root, name))).toThrow(refusal);
});

test('files and folders go where `rmSync` does nothing, and a link’s target stays', () => {
  const dir = writeTree(tempDir(), { 'Zoë/明/a': '', 'Zoë/empty': null, é: '', 'kept/b': 'b' });
  symlinkSync(join(dir, 'kept'), join(dir, 'Zoë/link'));
  symlinkSync(join(dir, 'gone'), join(dir, 'Zoë/broken link'));
  const rm = vi.spyOn(nodeFs, 'rmSync').mockReturnValue();
  onTestFinished(() => rm.mockRestore());
  for (const name of ['Zoë', 'absent']) removeTreeSync(join(dir, name));
  for (const name of ['é', 'absent']) removeFileSync(join(dir, name));
  expect(readdirSync(dir, { recursive: true })).toEqual(['kept', 'kept/b']);
});

test.each([writeFileAtomic, writeFileAtomicSync])(
  '%o writes through a link, and keeps a file private',
  async (write) => {
    const dir = writeTree(tempDir(), { file: 'old' });
    nodeFs.chmodSync(join(dir, 'file'), 0o600);
    symlinkSync('file', join(dir, 'link'));
    await write(join(dir, 'link'), 'new');
    expect(readTree(dir)).toEqual({ file: 'new' });
    expect(lstatSync(join(dir, 'link')).isSymbolicLink()).toBe(true);
    expect(statSync(join(dir, 'file')).mode & 0o777).toBe(0o600);
  },
);

test.each([writeFileAtomic, writeFileAtomicSync])('%o leaves nothing behind when it fails', async (write) => {
  const dir = writeTree(tempDir(), { 'folder/a': 'a' });
  await expect(async () => write(join(dir, 'folder'), 'new')).rejects.toThrow('EISDIR');
  expect(readdirSync(dir)).toEqual(['folder']);
  expect(existsSync(join(dir, 'folder/a'))).toBe(true);
});
