import { chmodSync, cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { root } from './project.mjs';

const dist = join(root, 'dist');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// A `*.worker.ts` runs in a thread or process of its own, so it needs a bundle of its own.
const workers = readdirSync(join(root, 'main'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.worker.ts'))
  .map((path) => ({ in: join('main', path), out: basename(path, '.ts') }));

/** @type {import('esbuild').BuildOptions} */
const common = { absWorkingDir: root, bundle: true, logLevel: 'warning', minifyWhitespace: true };

rmSync(dist, { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: [
      { in: 'app/cli/main.ts', out: 'satchel' },
      { in: 'app/electron/main.ts', out: 'electron' },
      { in: 'app/electron/preload.ts', out: 'preload' },
      ...workers,
    ],
    outdir: dist,
    outExtension: { '.js': '.cjs' },
    platform: 'node',
    format: 'cjs',
    // The oldest Electron that the tests run on has Node 18 and Chrome 114.
    target: 'node18',
    mainFields: ['module', 'main'],
    external: ['electron', ...Object.keys(manifest.dependencies)],
    define: { 'import.meta.url': 'bundleUrl' },
    inject: ['app/setup/bundle-url.mjs'],
  }),
  build({
    ...common,
    entryPoints: ['renderer/main.tsx'],
    outdir: join(dist, 'renderer'),
    format: 'esm',
    splitting: true,
    target: 'chrome114',
    minify: true,
  }),
]);
cpSync(join(root, 'renderer/public'), join(dist, 'renderer'), { recursive: true });
cpSync(join(root, 'app/electron/icons'), join(dist, 'icons'), { recursive: true });
chmodSync(join(dist, 'satchel.cjs'), 0o755);
