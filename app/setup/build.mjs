import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
 * `conf` loads a schema validator and, for migrations, a version parser, at 70 ms a start. We use neither.
 * @type {import('rolldown').Plugin}
 */
const leanSettings = {
  name: 'lean-settings',
  resolveId: {
    filter: { id: /^(ajv|semver)/ },
    handler: (_, importer = '') => (/node_modules.conf\b/.test(importer) ? '\0unused.cjs' : null),
  },
  load: { filter: { id: /^\0unused/ }, handler: () => 'module.exports = {};' },
};

/**
 * V8 reads a module's wrapper twice, to skip it and then to run it, unless it is a `function` in brackets.
 * React is in such wrappers.
 * @type {import('rolldown').Plugin}
 */
const eagerWrappers = {
  name: 'eager-wrappers',
  renderChunk: (code) =>
    code.replace(/__commonJSMin\(\((\([\w, ]*\)) => \{/g, '__commonJSMin((function $1 {'),
};

// V8 reads a script a fifth faster when it is all ASCII.
const codegen = { removeWhitespace: true, asciiOnly: true };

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
    plugins: [leanSettings],
    checks: { pluginTimings: false },
    output: {
      dir: dist,
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      dynamicImportInCjs: false,
      // Functions keep their names, so that a stack in the log can be read.
      minify: { compress: false, mangle: { keepNames: true }, codegen },
    },
  });

/**
 * @param {import('rolldown').InputOptions} input
 * @param {import('rolldown').OutputOptions} output
 */
const forWindow = (input, output) =>
  rolldown.build({
    cwd: root,
    platform: 'browser',
    transform: { target: 'chrome114', define: { 'process.env.NODE_ENV': '"production"' } },
    checks: { pluginTimings: false, moduleLevelDirective: false },
    ...input,
    output: { minify: { codegen }, ...output },
  });

// The first screen is one script: a request for a second would wait while the core loads.
const page = () =>
  forWindow(
    {
      input: 'renderer/main.tsx',
      plugins: [eagerWrappers],
      moduleTypes: { '.css': 'empty' },
      preserveEntrySignatures: false,
    },
    { dir: join(dist, 'renderer') },
  );

const preload = () =>
  forWindow(
    { input: 'app/electron/preload.ts', external: ['electron'] },
    { file: join(dist, 'preload.cjs'), format: 'cjs' },
  );

/** Rolldown bundles no CSS, so esbuild gathers what the components import. */
async function styles() {
  const { outputFiles } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: ['renderer/main.tsx'],
    outdir: dist,
    bundle: true,
    packages: 'external',
    minify: true,
    target: 'chrome114',
    write: false,
  });
  return outputFiles.flatMap(({ path, text }) => (path.endsWith('.css') ? [text] : [])).join('');
}

rmSync(dist, { recursive: true, force: true });
const [css] = await Promise.all([styles(), core(), page(), preload()]);
writeFileSync(join(dist, 'renderer/main.css'), css);
cpSync(join(root, 'renderer/public'), join(dist, 'renderer'), { recursive: true });
cpSync(join(root, 'app/electron/icons'), join(dist, 'icons'), { recursive: true });
chmodSync(join(dist, 'satchel.cjs'), 0o755);
