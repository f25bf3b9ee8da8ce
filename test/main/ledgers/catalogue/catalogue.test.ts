import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCore, tempDir } from '../../../support/core';

function fileOf(name: string, size: number) {
  const path = join(tempDir(), name);
  writeFileSync(path, Buffer.alloc(size, 'a'));
  return { path };
}

test('a file is measured, and refused for its size, while the network is off', async () => {
  const { call } = await startCore({ start: false });
  const source = fileOf(`${'n'.repeat(120)}.txt`, 43_009);
  expect(await call('catalogue.measure', { networkId: 'nxt', source })).toEqual({
    name: `${'n'.repeat(96)}.txt`,
    size: 43_009,
    maxBytes: 43_008,
    keptSeconds: 14 * 86_400,
  });
  await expect(
    call('catalogue.draftPublish', { networkId: 'nxt', source, name: 'Notes' }),
  ).rejects.toMatchObject({ code: 'too-large' });
  await expect(call('catalogue.browse', { networkId: 'nxt' })).rejects.toMatchObject({ code: 'network-off' });
});

test.each([
  ['prizm', 'PRIZM'],
  ['ethereum', 'Ethereum'],
])('%s says that it holds no published files', async (networkId, name) => {
  const { call } = await startCore({ start: false });
  await expect(
    call('catalogue.draftPublish', { networkId, source: fileOf('notes.txt', 1), name: 'Notes' }),
  ).rejects.toMatchObject({ code: 'not-supported', message: `${name} cannot hold published files.` });
});
