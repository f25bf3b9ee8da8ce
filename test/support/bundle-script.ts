import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { nodeBundle } from '../../app/setup/bundles.mjs';
import { tempDir } from './core';
import { projectRoot } from './files';

/** Builds a test's TypeScript as the core is built, and returns a file that Node can run. */
export async function bundleScript(source: URL) {
  const dir = tempDir();
  symlinkSync(join(projectRoot, 'node_modules'), join(dir, 'node_modules'), 'junction');
  await build(nodeBundle(dir, { script: fileURLToPath(source) }));
  return join(dir, 'script.cjs');
}
