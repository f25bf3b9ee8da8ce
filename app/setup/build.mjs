import { chmodSync, cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as esbuild from 'esbuild';
import * as rolldown from 'rolldown';
import { root } from './project.mjs';

const dist = join(root, 'dist');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// A `*.worker.ts` runs in a thread of its own, so it needs an entry of its own.
const workers = readdirSync(join(root, 'main'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.worker.ts'))
  .map((path) => [basename(path, '.ts'), join(root, 'main', path)]);

/**
 * `conf` loads a JSON Schema validator that we never use (zod checks the settings), at 60 ms a start.
 * @type {import('rolldown').Plugin}
 */
const withoutAjv = {
  name: 'without-ajv',
  load: { filter: { id: /node_modules.ajv(-formats)?.dist/ }, handler: () => 'module.exports = {};' },
};

// The targets are those of the oldest Electron that the tests run on: Node 18 and Chrome 114.
// Rolldown, unlike esbuild, splits CommonJS, so that a ledger's code is read only when it is used.
const core = () =>
  rolldown.build({
    cwd: root,
    input: { satchel: 'app/cli/main.ts', electron: 'app/electron/main.ts', ...Object.fromEntries(workers) },
    platform: 'node',
    transform: { target: 'node18' },
    resolve: { mainFields: ['module', 'main'] },
    external: ['electron', ...Object.keys(manifest.dependencies)],
    plugins: [withoutAjv],
    checks: { pluginTimings: false },
    output: {
      dir: dist,
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      dynamicImportInCjs: false,
      // Names are kept, so that a stack in the log can be read.
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: true } },
    },
  });

/** @param {import('esbuild').BuildOptions} options */
const forWindow = (options) =>
  esbuild.build({
    absWorkingDir: root,
    bundle: true,
    minify: true,
    target: 'chrome114',
    logLevel: 'warning',
    ...options,
  });

rmSync(dist, { recursive: true, force: true });
await Promise.all([
  core(),
  // One script: a request for a second would wait while the core loads.
  forWindow({ entryPoints: ['renderer/main.tsx'], outdir: 'dist/renderer', format: 'esm' }),
  forWindow({
    entryPoints: ['app/electron/preload.ts'],
    outfile: 'dist/preload.cjs',
    format: 'cjs',
    external: ['electron'],
  }),
]);
cpSync(join(root, 'renderer/public'), join(dist, 'renderer'), { recursive: true });
cpSync(join(root, 'app/electron/icons'), join(dist, 'icons'), { recursive: true });
chmodSync(join(dist, 'satchel.cjs'), 0o755);
