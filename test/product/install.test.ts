import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../support/files';

type Locked = { dev?: true; hasInstallScript?: true };
const { packages } = JSON.parse(readFileSync(join(projectRoot, 'package-lock.json'), 'utf8'));

test('no package that users install runs a script, which could fail on their platform', () => {
  const scripted = Object.entries<Locked>(packages).filter(
    ([name, { dev, hasInstallScript }]) => name && !dev && hasInstallScript,
  );
  expect(scripted.map(([name]) => name)).toEqual([]);
});

test.each(['darwin-amd64', 'darwin-arm64', 'linux-amd64', 'linux-arm64', 'win32-amd64'])(
  'the lock file holds anvil for %s, as an optional package',
  (platform) => {
    expect(packages[`node_modules/@foundry-rs/anvil-${platform}`]).toMatchObject({
      optional: true,
      integrity: expect.any(String),
    });
  },
);
