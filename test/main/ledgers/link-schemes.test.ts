import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startCore } from '../../support/core';

test('the packages register the link scheme of every network', async () => {
  const { call } = await startCore({ start: false });
  const ofNetworks = (await call('networks.list')).flatMap(({ linkScheme }) => linkScheme ?? []);
  const [, packaged] = /schemes: \[(.*)\]/.exec(readFileSync('electron-builder.yml', 'utf8'))!;
  expect(new Set(packaged.split(', '))).toEqual(new Set(['satchel', ...ofNetworks]));
});
