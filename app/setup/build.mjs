import { chmodSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'vite';
import { copyIcons, coreBundle, pageBundle, preloadBundle } from './bundles.mjs';
import { root } from './project.mjs';

const dist = join(root, 'dist');
const hosts = { satchel: 'app/cli/main.ts', electron: 'app/electron/main.ts' };

// Vite follows an inherited value, such as a test runner's, and would bundle React's development build.
process.env.NODE_ENV = 'production';

await rm(dist, { recursive: true, force: true });
await Promise.all(
  [coreBundle(dist, hosts), preloadBundle(dist), pageBundle(dist)].map((each) => build(each)),
);
await copyIcons(dist);
chmodSync(join(dist, 'satchel.cjs'), 0o755);
